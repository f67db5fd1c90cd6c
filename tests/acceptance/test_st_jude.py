"""ECMWF's ensemble for the St Jude storm of October 2013, from its file to a line near London."""

import pytest

from tests.stored import codes

pytest.importorskip("cfgrib")

STORM = "ecmwf_ens_st_jude_2013"


def test_a_line_near_london_lies_between_its_members(workspace, load, public_data):
    towers = (f"london,T{n},corroded,{51.735 + 0.003 * n:.3f},0" for n in range(11))
    load("towers", "line_id,tower_id,condition,latitude,longitude", *towers)
    workspace.import_files("wind-grids", public_data / "storms" / "grids" / f"{STORM}.grib")

    storm = workspace.fleet_storm(STORM)

    (line,), chances = storm.lines, [member.expected_lines_failed for member in storm.members]
    assert len(chances) == 51
    assert 100 * min(chances) < line.probability < max(chances) / 2
    assert line.probability == pytest.approx(sum(chances) / 51)
    assert storm.members[27].peak_ms == pytest.approx(37.670 / 1.4, rel=0.01)
    assert {"gaps_in_grid", "peak_not_timed", "grid_understates"} <= set(codes(storm))
