import shutil

import pytest

from gridward.app import Workspace

STATIONS = (
    "station_id,latitude,longitude,gumbel_loc_ms,gumbel_scale_ms",
    "west,50,8,18,2",
    "east,50,9,16,2",
)
TOWERS = "line_id,tower_id,position,role,condition,latitude,longitude,structure_id"


def tower_rows(line_id, longitude, *, structure="", condition="corroded"):
    """A line that runs north from 50° N."""
    return [
        f"{line_id},T{n},{n},{'anchor' if role == 'A' else 'suspension'},{condition},"
        f"{50 + 0.003 * n},{longitude},{structure and f'{structure}{n}'}"
        for n, role in enumerate("ASSASA")
    ]


@pytest.fixture(scope="session")
def two_lines(new_workspace):
    workspace = new_workspace()
    towers = TOWERS, *tower_rows("W", 8.1), *tower_rows("E", 8.8)
    for kind, rows in (("stations", STATIONS), ("towers", towers)):
        file = workspace.path / f"first-{kind}.csv"
        file.write_text("\n".join(rows))
        workspace.import_files(kind, file, strict=True)
    return workspace.path


@pytest.fixture
def workspace(two_lines, tmp_path):
    """Line W near one station, and E near the other."""
    copy = Workspace(shutil.copytree(two_lines, tmp_path / "workspace"))
    copy._publishes_each_change = False
    return copy


@pytest.fixture
def load_towers(load):
    def load_towers(line_id, longitude, **options):
        load("towers", TOWERS, *tower_rows(line_id, longitude, **options), name=f"{line_id}.csv")

    return load_towers
