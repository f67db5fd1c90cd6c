"""Rows cut from a result's JSON, against parsing it whole."""

import json
import random
import re

import pytest
from pydantic_core import to_json

from gridward.app.core import result_copies, result_text
from gridward.app.core.result_text import ResultText
from gridward.app.services.maintenance.retention import apply_retention
from gridward.engine.errors import InputError
from gridward.schema.results import result_types

PIECES = [*'[]{}",:\\\nøa', '},{"id":', '}],"a', ',"towers":[{', '"id":"a"', "}],", "},{", "}]}"]
PIECES += ["id", "towers", '"id', '\\"', "\\\\", ":[{", "\0", "\u2028"]
TYPES = {"id": "VARCHAR", "lines": "VARCHAR[]", "loss": "DOUBLE", "added_later": "DOUBLE"}


@pytest.mark.parametrize("seed", range(12))
def test_no_text_passes_for_the_end_of_a_row_or_a_table(seed, monkeypatch):
    monkeypatch.setattr(result_text, "_BYTES_AT_ONCE", 150)
    draw = random.Random(seed)

    def text():
        return "".join(draw.choices(PIECES, k=draw.randrange(4)))

    def rows(count):
        return [
            {"id": text(), "loss": draw.random(), "lines": [text(), text()]} for _ in range(count)
        ]

    whole = {"verdict": text(), "sections": rows(seed % 3), "lines": rows(2), "towers": rows(60)}
    whole |= {"warnings": [text()]} if seed % 2 else {}
    found = ResultText(to_json(whole), ["towers", "sections"])

    for count in (0, 1, 5, 100):
        first = {name: whole[name][:count] for name in ("towers", "sections")}
        assert json.loads(found.abridged(count)) == whole | first
    for name in ("towers", "sections"):
        filled = [row | {"added_later": None} for row in whole[name]]
        assert found.table(name, TYPES).to_pylist() == filled
        for count in (0, 7):
            assert found.table(name, TYPES, count).to_pylist() == filled[:count]
        for sought in {"absent", *(row["id"] for row in whole[name])}:
            having = [row for row in whole[name] if row["id"] == sought]
            assert list(map(json.loads, found.rows_with(name, "id", sought))) == having


@pytest.mark.parametrize("study", result_copies.RANKINGS)
def test_the_results_that_are_searched_have_the_shape_that_the_search_relies_on(study):
    """Else a table within a row, or a key that a user chose, could end a ranking early."""
    declared = result_types()[study]
    assert set(result_copies.RANKINGS[study]) <= declared.row_types().keys()
    assert all(re.match("[a-z]", name) for name in declared.model_fields)
    within = [*declared.row_types().values(), *declared.part_types().values()]
    for record in within:
        within += record.part_types().values()
        assert not record.row_types()
        assert not any("dict" in str(each.annotation) for each in record.model_fields.values())


def test_a_copy_is_read_mended_and_removed_with_its_result(workspace, load, monkeypatch):
    monkeypatch.setattr(result_copies, "LEAST_BYTES", 1)
    folder, store = workspace.path / ".gridward" / "results", workspace._store

    def scored(asset_id):
        load("assets", "asset_id,asset_class,commissioned", f"{asset_id},breaker_upper,1990-01-01")
        health = workspace.health()
        return health, {"study": "health", **dict(health.provenance)}

    health, run = scored("A")
    (copy,) = folder.iterdir()
    whole = copy.read_bytes()
    assert json.loads(whole) == health.model_dump(mode="json", exclude={"provenance"})
    copy.write_bytes(whole[: whole.index(b'"asset_id"')])
    assert result_copies.text_of(store, run).abridged(100) == whole == copy.read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(store, "reading", None)
        assert result_copies.text_of(store, run).abridged(100) == whole

    scored("B")
    assert apply_retention(store, {"refresh": {"superseded_results_kept": 0}}) == 1
    assert [path.name.partition("-")[0] for path in folder.iterdir()] == ["2"]
    with pytest.raises(InputError, match="Result 1 was removed"):
        result_copies.text_of(store, run)
