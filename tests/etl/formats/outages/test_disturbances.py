import pytest

from gridward.engine.errors import InputError
from tests.etl.formats.outages.files import batch_of, sample, values

COLUMNS = ("start", "end", "cause", "customers", "demand_lost_mw")


def test_oe417():
    assert values(batch_of("disturbances", sample("oe417.csv")), *COLUMNS) == [
        ("2024-03-04 23:30", "2024-03-05 02:00", "Severe Weather", 51000, 120),
        ("2024-05-06 08:15", None, "Vandalism", 0, None),
    ]


def test_purdue():
    batch = batch_of("disturbances", sample("purdue.csv"))
    assert values(batch, "disturbance_id", "duration_hours", *COLUMNS) == [
        ("purdue-1", 15, "2024-03-04 17:00", "2024-03-05 08:00", "severe weather", 64000, None),
        ("purdue-2", None, None, None, "equipment failure", None, 40),
    ]


@pytest.mark.parametrize("name", ["oe417.csv", "purdue.csv"])
def test_they_are_refused_as_outages(name):
    with pytest.raises(InputError, match=r"never a source of asset rates.*as disturbances"):
        batch_of("outages", sample(name))
