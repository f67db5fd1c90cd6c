import re
from pathlib import Path

import pytest

from gridward.engine.errors import InputError
from tests.etl.formats.outages.files import batch_of, counts, values

# Both are synthetic.
SUBSTATIONS, LINES = (
    (Path(__file__).parent / "samples" / f"ons_{name}.csv").read_text(encoding="utf-8")
    for name in ("substations", "lines")
)


@pytest.mark.parametrize("decimal", [".", ","])
def test_voltage_levels_become_the_sides_of_one_substation(decimal):
    batch = batch_of("substations", re.sub(r"\.(?=\d)", decimal, SUBSTATIONS))
    assert counts(batch) == (2, 3, 0)
    assert values(batch, "substation_id", "upper_voltage_kv", "lower_voltage_kv", "latitude") == [
        ("XXAAA", 500, 69, -25.5),
        ("XXBBB", 138, None, None),
    ]


def test_retired_lines_keep_their_dates_even_if_their_code_passed_on():
    batch = batch_of("lines", LINES)
    assert values(batch, "line_id", "commissioned", "retired", "length_km") == [
        ("XXAAA-2CED-1 (retired 2010-07-01)", "1980-05-20 00:00", "2010-07-01 00:00", 41.5),
        ("XXAAA-2CED-1", "2010-07-01 00:00", None, 40.25),
        ("XXAAA-5FAI-1", "1999-12-31 00:00", "2020-02-29 00:00", None),
    ]
    assert values(batch, "name")[0] == ("LT 230 kV AMIEIRO / CEDRO C 1 XX",)


def test_the_wrong_kind_names_the_right_one():
    with pytest.raises(InputError, match=r"(?i)import it as substations"):
        batch_of("lines", SUBSTATIONS)
