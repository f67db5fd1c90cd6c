"""ONS's substations and lines, against figures that were computed from them without Gridward."""

import pytest
from python_calamine import CalamineWorkbook

from tests.acceptance.test_outage_files import about, batch_of, counts, row, tally


@pytest.fixture(scope="module")
def ons(public_data, new_workspace):
    workspace = new_workspace()
    files = {"substations": "ons_SUBESTACAO.csv", "lines": "ons_LINHA_TRANSMISSAO.xlsx"}
    return workspace, {
        kind: workspace.import_files(kind, public_data / "towers" / name)
        for kind, name in files.items()
    }


def test_substations(ons):
    workspace, reports = ons
    assert counts(reports["substations"]) == (1716, 931, 1716 - 931, 0)
    query = "SELECT count(*), count(DISTINCT name), count(*) - count(latitude) FROM substations"
    assert row(workspace, query) == (931, 924, 9)
    assert tally(workspace, "upper_voltage_kv > coalesce(lower_voltage_kv, 0)", "substations") == {
        True: 931
    }


def test_lines(ons):
    workspace, reports = ons
    assert counts(reports["lines"]) == (2333, 2333, 0, 0)
    query = """SELECT count(DISTINCT split_part(line_id, ' (retired', 1)), count(retired),
        count(*) - count(length_km), sum(length_km), sum(length_km) FILTER (retired IS NULL)
        FROM lines"""
    assert row(workspace, query) == about(2329, 466, 22, 253_581.122, 193_235.337)
    by_voltage = tally(workspace, "voltage_kv", "lines")
    assert (by_voltage[230], by_voltage[500]) == (1415, 499)
    assert row(workspace, "SELECT min(commissioned)::DATE::VARCHAR FROM lines") == ("1959-01-24",)


def test_the_ends_of_lines_are_substations_once_trimmed(ons, public_data):
    """The store keeps no ends, so each is read as if it were the line's name."""
    path = public_data / "towers" / "ons_LINHA_TRANSMISSAO.xlsx"
    ends = (
        batch_of("lines", path, columns={"name": header}).parsed.rows["name"].to_pylist()
        for header in ("nom_subestacao_de", "nom_subestacao_para")
    )
    known = {" ".join(name.split()) for name in ons[0].sql("FROM substations")["name"]}
    assert sum(set(pair) <= known for pair in zip(*ends, strict=True)) == 2217

    header, *cells = (
        CalamineWorkbook.from_path(path).get_sheet_by_index(0, load_merged_cells=False).to_python()
    )
    places = [header.index(f"nom_subestacao_{end}") for end in ("de", "para")]
    assert sum({line[place] for place in places} <= known for line in cells) == 0
