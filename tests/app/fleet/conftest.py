import pytest

STATIONS = (
    "station_id,latitude,longitude,gumbel_loc_ms,gumbel_scale_ms",
    "west,50,8,18,2",
    "east,50,9,16,2",
)


def tower_rows(line_id, longitude, *, roles="ASSASA", structure="", condition="corroded"):
    """A line that runs north from 50° N."""
    return [
        f"{line_id},T{n},{n},{'anchor' if role == 'A' else 'suspension'},{condition},"
        f"{50 + 0.003 * n},{longitude},{structure and f'{structure}{n}'}"
        for n, role in enumerate(roles)
    ]


@pytest.fixture
def load_towers(load):
    def load_towers(line_id, longitude, **options):
        header = "line_id,tower_id,position,role,condition,latitude,longitude,structure_id"
        load("towers", header, *tower_rows(line_id, longitude, **options), name=f"{line_id}.csv")

    return load_towers


@pytest.fixture
def fleet(workspace, load, load_towers):
    """Line W near one station, and E near the other."""
    load("stations", *STATIONS)
    load_towers("W", 8.1)
    load_towers("E", 8.8)
    return workspace
