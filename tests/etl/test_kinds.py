from typing import get_args

from gridward.app.cli.data import KindName
from gridward.engine.units import HOURS_PER_YEAR
from gridward.etl.kinds import KINDS, STORED_KINDS
from gridward.schema.tables import IMPORTED
from gridward.schema.views.failures import SECONDS_PER_YEAR
from tests.stored import column


def test_every_imported_table_has_a_kind_that_the_command_line_offers():
    assert {kind.table for kind in STORED_KINDS.values()} == set(IMPORTED)
    assert sorted(get_args(KindName)) == sorted(KINDS)


def test_every_template_loads_cleanly_and_a_second_time_changes_nothing(workspace, load):
    for name, kind in KINDS.items():
        first = load(name, *kind.template.splitlines(), strict=True)
        loads = column(workspace, "SELECT count(*) FROM loads")
        again = load(name, *kind.template.splitlines())

        rows = 8 if name == "grid" else len(kind.template.splitlines()) - 1  # that one is a case
        assert first.read == rows, name
        assert first.loaded == (1 if name == "wind-grids" else rows), name
        assert first.warnings == [], name
        assert (again.loaded, again.merged) == (0, first.read), name
        assert column(workspace, "SELECT count(*) FROM loads") == loads, name
    assert {holding.kind for holding in workspace.status().holdings} == set(KINDS)


def test_the_views_and_the_engine_have_the_same_year():
    assert SECONDS_PER_YEAR == HOURS_PER_YEAR * 3600
