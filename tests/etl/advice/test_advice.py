"""A refusal's advice must work."""

import pytest

from tests.etl.advice import format_cases, table_cases
from tests.etl.advice.following import follow, refused
from tests.etl.advice.templates import templates
from tests.stored import rows

CASES = table_cases.CASES | format_cases.CASES
_QUICK = ("gusts as winds", "hours and minutes", "a unit that was wrongly assumed")

NEVER_REFUSES = {
    "importing.py": ("ends that",),
    "batches.py": ("{day_first}/{month_first}", "{values=$name}"),
    "bpa.py": ("Check them",),
    "ibtracs.py": ("chooses it",),
    "lcd.py": ("to judge by its header", "gives no other", "is not used"),
    "published.py": ("is not used",),
    "weatherlink.py": (" Pass {units=$name=UNIT}.",),
    "measure.py": ("changes it", "takes the mean wind instead"),
    "records.py": ("keeps another model's cells apart",),
    "condition_rows.py": ("Translate the words",),
    "damage_rows.py": ("If a word means",),
    "files.py": ("changes it",),
    "encoding.py": ("that is misspelt",),
    "table.py": ("If they divide cells", 'give "." or ","'),
}
"""Advice of notes and warnings, which its place in the source does not show to be so; and a
guard that the check of the options forestalls."""


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[] if n in _QUICK else pytest.mark.thorough) for n in CASES]
)
def test_the_file_loads_as_advised(name, workspace, tmp_path, monkeypatch, capsys):
    case = CASES[name]
    path, diagnostic = refused(case, workspace, tmp_path, monkeypatch)
    assert follow(case, workspace, path, diagnostic) == 0, (diagnostic, capsys.readouterr().err)
    assert rows(workspace, case.query) == case.expected


def test_no_advice_is_left_out(new_workspace, tmp_path_factory):
    empty, messages = new_workspace(), []
    for case in CASES.values():
        with pytest.MonkeyPatch.context() as monkeypatch:
            workspace = new_workspace() if case.before else empty
            messages += refused(case, workspace, tmp_path_factory.mktemp("advice"), monkeypatch)[1:]
    untried = [
        template
        for template in templates()
        if not any(map(template.is_in, messages))
        and not any(
            part in template.text
            for part in NEVER_REFUSES.get(template.file.rpartition("/")[2], ())
        )
    ]
    assert not untried, f"Add a case for each, or list it as one that never refuses: {untried}"
