import pytest

from gridward.engine.errors import InputError
from gridward.etl.reading.columns import Column
from tests.etl.reading.samples import COST, ID, LENGTH, WEATHER, rejections, said, values


def number(name, **more):
    return Column(name=name, type="number", **more)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.5", "1,234", "1,234,567.25"], [1.5, 1234, 1234567.25]),
        (["1,5", "1.234", "1.234.567,25"], [1.5, 1234, 1234567.25]),
        (["0,125", "1,250"], [0.125, 1.25]),
        (["1234,567", "1,001"], [1234.567, 1.001]),
        (["1 234,5", "12\u202f000", "1'000"], [1234.5, 12000, 1000]),
        (["+3", "−4", ".5", "5.", "1e3", "1.5E-2"], [3, -4, 0.5, 5, 1000, 0.015]),
        (["€1,200.50", "30 €", "5%"], [1200.5, 30, 0.05]),
        (["", "NA", "n/a", "-", "NaN", "7"], [None] * 5 + [7]),
    ],
)
def test_spellings(read_cells, cells, expected):
    assert values(read_cells(cells, COST), "cost") == expected


@pytest.mark.parametrize(
    "cell",
    ["inf", "1e999", "1,2,3", "12 34", "1_000", "0x10", "<5", "3-4", "5 km", "#DIV/0!", "2²"],
)
def test_what_is_no_number_costs_its_row(read_cells, cell):
    parsed = read_cells(["1.5", cell], COST)
    assert values(parsed, "cost") == [1.5]
    assert parsed.rejected.select(["row_number", "value"]).to_pylist() == [
        {"row_number": 3, "value": cell}
    ]


@pytest.mark.parametrize(("cell", "decimal", "other"), [("1,234", ",", "."), ("1.234", ".", ",")])
def test_three_digits_throughout_need_the_option(read_cells, cell, decimal, other):
    with pytest.raises(InputError, match=f'row 2: "{cell}".*--decimal'):
        read_cells([cell, "12"], COST)
    assert values(read_cells([cell], COST, decimal=decimal), "cost") == [1.234]
    assert values(read_cells([cell], COST, decimal=other), "cost") == [1234]


def test_what_else_settles_three_digits(read, read_cells):
    columns = (ID, LENGTH, COST)
    assert values(read("asset_id;length_km;cost\nA;2,5;1.234", columns), "cost") == [1234]
    assert values(read("asset_id,cost\nA,1.234", columns), "cost") == [1.234]
    assert values(read_cells(["52,123"], number("latitude", maximum=90)), "latitude") == [52.123]


def test_mixed_marks(read, read_cells):
    parsed = read_cells(["1.5", "2.5", "3,5", "4,500"], COST)
    assert (values(parsed, "cost"), list(rejections(parsed))) == ([1.5, 2.5], [4, 5])
    with pytest.raises(InputError, match="mixes decimal points and commas"):
        read_cells(["1.5", "3,5"], COST)
    with pytest.raises(InputError, match="decimals or thousands"):
        read('asset_id,cost\nA,1.234\nB,2.345\nC,"3,5"', (ID, COST))


@pytest.mark.parametrize(
    ("name", "header", "cell", "expected"),
    [
        ("wind_speed_ms", "Wind speed (m/s)", "10", 10),
        ("wind_speed_ms", "Wind Speed [kt]", "36", 18.52),
        ("wind_speed_ms", "wind_speed_mph", "100", 44.704),
        ("wind_speed_ms", "Wind speed in km/h", "36", 10),
        ("wind_speed_ms", "Wind speed, miles per hour", "100", 44.704),
        ("wind_speed_ms", "Wind speed (0.1 m/s)", "55", 5.5),
        ("wind_speed_ms", "Wind speed", "36 km/h", 10),
        ("length_km", "LengthMiles", "10", 16.09344),
        ("length_km", "Length (m)", "250", 0.25),
        ("height_m", "height_ft", "100", 30.48),
        ("ice_mm", "Ice (in)", "0.5", 12.7),
        ("temperature_c", "Temperature °F", "-40", -40),
        ("temperature_c", "Temperature (deg F)", "212", 100),
        ("temperature_c", "temperature_k", "273.15", 0),
        ("repair_hours", "Repair (min)", "90", 1.5),
        ("repair_hours", "repair_days", "2", 48),
        ("repair_hours", "repair_hours", "26:30", 26.5),
        ("age_years", "Age (hours)", "4380", 0.5),
        ("energy_mwh", "Energy (kWh)", "1500", 1.5),
        ("energy_mwh", "energy_gwh", "2", 2000),
        ("voltage_kv", "Voltage (V)", "400000", 400),
        ("direction_deg", "Direction", "WSW", 247.5),
        ("longitude", "Longitude", "3°30'36\"W", -3.51),
        ("probability", "Probability (%)", "5", 0.05),
        ("cost", "Cost (k€)", "1.5", 1500),
        ("cost", "Cost (EUR)", "1.5", 1.5),
    ],
)
def test_units(read_cells, name, header, cell, expected):
    parsed = read_cells([cell], number(name), header=header)
    assert values(parsed, name) == [pytest.approx(expected, rel=1e-12)]
    assert not parsed.warnings


@pytest.mark.parametrize("header", ["Wind speed", "Wind speed (Bft)", "Wind speed (km)"])
def test_a_speed_needs_its_unit(read_cells, header):
    speed = WEATHER[2]
    with pytest.raises(InputError, match="wind_speed_ms="):
        read_cells(["36"], speed, header=header)
    parsed = read_cells(
        ["36"], speed, header=header, columns={speed.name: header}, units={speed.name: "km/h"}
    )
    assert values(parsed, speed.name) == [10]


def test_a_unit_row_may_not_contradict_the_header(read_cells):
    with pytest.raises(InputError, match="another unit"):
        read_cells(["miles", "1"], LENGTH)


def test_an_assumed_unit_is_reported(read_cells):
    assert (
        "taken to be in kV" in read_cells(["1"], number("voltage_kv"), header="Voltage").warnings[0]
    )
    assert "read as written" in said(read_cells(["1"], COST, header="Cost (net)"))


def test_a_unit_that_the_name_does_not_carry(read_cells):
    age = number("time", unit="years")
    assert values(read_cells(["730"], age, header="Time (days)"), "time") == [2]
    assert values(read_cells(["730"], age), "time") == [730]
    with pytest.raises(InputError, match="--unit time=FACTOR"):
        read_cells(["730"], number("time"), header="Time (days)")
    assert values(read_cells(["7"], COST, units={"cost": "1000"}), "cost") == [7000]


def test_the_range_applies_after_conversion_and_the_file_s_text_is_shown(read_cells):
    parsed = read_cells(["360", "361"], WEATHER[2], header="wind_speed_kmh")
    assert values(parsed, "wind_speed_ms") == [100]
    assert parsed.rejected["value"].to_pylist() == ["361"]


def test_integers(read_cells):
    parsed = read_cells(["3", "4.0", "4.5", "9007199254740993"], Column(name="n", type="integer"))
    assert (values(parsed, "n"), list(rejections(parsed))) == ([3, 4], [4, 5])


def test_flags(read_cells):
    cells = ["1.00", "0", "Yes", "FALSE", "", "failed", "2"]
    parsed = read_cells(cells, Column(name="f", type="flag"), codes={"f": {"failed": "yes"}})
    assert values(parsed, "f") == [True, False, True, False, None, True]
    assert list(rejections(parsed)) == [8]


def test_codes(read_cells):
    kind = Column(
        name="kind", type="text", codes=("forced", "planned"), code_synonyms={"auto": "forced"}
    )
    parsed = read_cells(
        ["FORCED", "Auto", "P", "", "other"], kind, codes={"kind": {"p": "planned"}}
    )
    assert values(parsed, "kind") == ["forced", "forced", "planned", None]
    assert rejections(parsed) == {6: "not one of forced, planned"}
