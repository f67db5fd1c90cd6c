import pytest

from gridward.app.core.options.design_rules import design_rule
from gridward.engine.errors import InputError
from gridward.etl.reading.stated_winds import stated_wind


@pytest.mark.parametrize(
    ("text", "reference_ms"),
    [
        ("50 m/s gust", 35.714),
        ("180 km/h, 3-s gust", 35.714),
        ("100 mph 3-second gust", 31.931),
        ("60kt mean", 30.867),
        (" 25  m/s  Hourly mean", 26.5),
    ],
)
def test_a_wind_is_converted_by_its_unit_and_measure(text, reference_ms):
    found = stated_wind(text).reference_ms(gust_factor=1.4, hourly_factor=1.06)
    assert found == pytest.approx(reference_ms, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("50 m/s gust", "a colon"),
        ("kv > 3: 50 m/s gust", '"kv > 3" is no test'),
        ("voltage_kv > 3: 50 gust", "no wind speed"),
        ("voltage_kv > 3: 50,5 m/s gust", "no wind speed"),
        ("voltage_kv > 3: 50 km gust", "no wind speed"),
        ("voltage_kv > 3: 50 m/s", "what it measures"),
        ("voltage_kv > 3: 50 m/s 1-minute mean", "what it measures"),
        ("voltage_kv > 3: 1-year wind", "return period is 1"),
        ("voltage_kv > 3: 50 m/s gust, utilisation=90", "utilisation is 90"),
        ("voltage_kv > 3: 50 m/s gust, colour=red", "colour=red"),
    ],
)
def test_a_faulty_rule_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        design_rule(text)


@pytest.mark.parametrize(
    ("voltage_kv", "year_built", "holds"),
    [
        (220, 1994, True),
        (220, 1995, False),
        (219, 1994, False),
        (220, None, None),
        (66, None, False),
    ],
)
def test_a_rule_holds_fails_or_cannot_tell(voltage_kv, year_built, holds):
    rule = design_rule("voltage_kv>=220 and year_built < 1995: 160 km/h, gust, design_group=old")
    assert rule.holds_for({"voltage_kv": voltage_kv, "year_built": year_built}) is holds
    assert rule.group == "old"


def test_a_rule_in_words_is_the_rule_by_columns():
    by_columns = design_rule("voltage_kv >= 220, year_built < 1995: 44 m/s gust")
    assert design_rule("Voltage >= 220 kV, built < 1995: 44 m/s gust") == by_columns
    assert design_rule("voltage>=220 and year built<1995: 44 m/s gust") == by_columns
