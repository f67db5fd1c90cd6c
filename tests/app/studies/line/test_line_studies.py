import random

import pytest

from gridward.app import InputError
from tests.preparing import prepared
from tests.stored import REFERENCE_TOWERS, column, rows, said

STATION = ("station_id,gumbel_loc_ms,gumbel_scale_ms", "S,17,2")


@prepared
def line(workspace, load):
    load("towers", *REFERENCE_TOWERS)
    load("stations", *STATION)


def figures(result):
    return result.model_dump(exclude={"provenance"})


def test_the_reference_event(line):
    event = line.line_event("L", speed_ms=26, direction_deg=90)
    chances = [0.1475214, 0, 0.2173416, 0.1033527, 0.1741895, 0.2357477, 0.1060132, 0.0158339]

    assert [loss.probability for loss in event.losses] == pytest.approx(chances, abs=1e-7)
    assert [event.towers[n].probability for n in (0, 1, 3)] == pytest.approx(
        [0.2230441, 0.6921315, 0.1525403], abs=1e-7
    )


def test_the_neighbours_rule_says_that_its_table_is_a_stand_in_until_one_is_imported(line, load):
    def is_flagged():
        return "stand_in_cascades" in said(line.line_event("L", speed_ms=24, direction_deg=0))

    line.set_basis(cascade="neighbours")
    assert is_flagged()
    load(
        "cascades",
        "role,first_offset,last_offset,probability",
        "anchor,-1,1,0.5",
        "suspension,0,1,0.5",
    )
    assert not is_flagged()


def test_own_curves_are_used_and_not_called_borrowed(line, load):
    assert said(line.line_event("L", speed_ms=30, direction_deg=0))["borrowed_curves"].label
    load(
        "fragility",
        "condition,role,median_ms,dispersion",
        "corroded,anchor,99,0.1",
        "corroded,suspension,30,0.1",
    )
    event = line.line_event("L", speed_ms=30, direction_deg=0)

    assert event.towers[1].direct_probability == pytest.approx(0.5)
    assert "borrowed_curves" not in said(event)


@pytest.mark.parametrize("method", ["monte-carlo", "catalogue"])
def test_one_seed_gives_one_answer_for_any_row_order_and_threads(
    line, new_workspace, tmp_path, method
):
    header, *towers = REFERENCE_TOWERS
    random.Random(1).shuffle(towers)
    other = new_workspace()
    for kind, lines in (("towers", [header, *towers]), ("stations", STATION)):
        (tmp_path / "shuffled.csv").write_text("\n".join(lines))
        other.import_files(kind, tmp_path / "shuffled.csv")
    study = {"station": "S", "method": method, "simulated_years": 50_000}
    first = line.line_risk("L", seed=7, threads=1, **study)

    assert figures(other.line_risk("L", seed=7, threads=3, **study)) == figures(first)
    assert line.line_risk("L", seed=8, **study).towers != first.towers


def test_the_catalogues_curve_adds_up_to_its_mean(line):
    risk = line.line_risk("L", station="S", method="catalogue", simulated_years=50_000)
    steps = zip(
        [0, *(point.towers_lost for point in risk.exceedance)], risk.exceedance, strict=False
    )

    mean = sum((point.towers_lost - before) * point.probability for before, point in steps)
    assert mean == pytest.approx(risk.towers_lost_per_year)
    assert risk.value_at_risk[-1].rebuild_cost >= 68_439 * risk.value_at_risk[-1].towers_lost > 0


def test_a_result_is_stored_once_and_goes_stale_only_with_its_own_inputs(line, load):
    first = line.line_risk("L", station="S", method="exact")
    assert line.line_risk("L", station="S", method="exact").provenance == first.provenance
    assert {source.file for source in first.provenance.sources} == {
        "towers.csv",
        "stations.csv",
        "built-in fragility",
    }
    assert rows(line, "SELECT tower_id, per_year FROM line_risk_towers") == [
        (tower.tower_id, tower.per_year) for tower in first.towers
    ]

    load("towers", "line_id,tower_id,position", "other,T1,1", name="other.csv")
    assert column(line, "SELECT is_stale FROM results") == [False]
    change = line.edit("towers", line_id="L", tower_id="T2", condition="s355")
    assert column(line, "SELECT is_stale FROM line_risk_results") == [True]
    line.undo(change.load_id)
    assert column(line, "SELECT is_stale FROM results") == [False]


def test_a_study_says_when_towers_are_missing_from_it(line, load):
    load("towers", *REFERENCE_TOWERS, "L,T9,9,A,corroded,90", "L,T8,eight,A,corroded,90")

    assert any("rejected" in w for w in line.line_risk("L", station="S", method="exact").warnings)


def test_a_retired_tower_is_left_out(line):
    line.retire("towers", line_id="L", tower_id="T2", on="2020-01-01")

    assert len(line.line_event("L", speed_ms=20, direction_deg=0).towers) == 6


def test_costs_follow_from_the_exact_rates(line):
    risk = line.line_risk("L", station="S", method="exact")
    rebuilding = sum(t.per_year * (223_378 if t.role == "anchor" else 68_439) for t in risk.towers)
    annuity = sum(1.04**-year for year in range(1, 41))
    compared = line.line_compare("L", station="S", people=1000, years=40, discount_rate=0.04)
    nothing = next(row for row in compared.strategies if row.name == "do-nothing")

    assert nothing.direct_cost == pytest.approx(rebuilding * annuity)
    assert nothing.indirect_cost == pytest.approx(risk.failures_per_year * 37_500 * annuity)
    assert compared.best == min(compared.strategies, key=lambda row: row.total_cost).name


def test_settings_and_the_lines_own_row_are_defaults_that_arguments_override(line, load):
    load("lines", "line_id,station_id,people_served,load_mw", "L,S,500,80")
    (line.path / "gridward.toml").write_text("[costs]\nyears = 30\n")

    assert (line.line_compare("L").years, line.line_compare("L").people) == (30, 500)
    assert line.line_compare("L", years=20, people=0).people == 0
    assert line.line_compare("L", value_of_lost_load_per_mwh=5000).load_mw == 80


def test_another_currency_scales_every_published_price(line):
    study = {"station": "S", "people": 1000}
    euros = line.line_compare("L", **study)
    dollars = line.line_compare("L", **study, currency="usd", exchange_rate=1.25)

    assert [row.total_cost for row in dollars.strategies] == pytest.approx(
        [1.25 * row.total_cost for row in euros.strategies]
    )
    with pytest.raises(InputError, match="--exchange-rate"):
        line.line_compare("L", **study, currency="USD")


def test_renewal_makes_doing_nothing_cheaper(line):
    study = {
        "station": "S",
        "people": 1000,
        "strategies": ["do-nothing"],
        "simulated_years": 60_000,
    }

    assert line.line_compare("L", renewal=True, **study).strategies[0].total_cost < (
        0.9 * line.line_compare("L", **study).strategies[0].total_cost
    )


@pytest.mark.parametrize(
    ("study", "arguments", "cause"),
    [
        ("line_risk", {"line": "l", "station": "S"}, 'Did you mean "L"'),
        ("line_risk", {"line": "L"}, "--station"),
        ("line_risk", {"line": "L", "station": "X"}, "import weather"),
        ("line_risk", {"line": "L", "station": "S", "strategy": "paint"}, "no strategy"),
        ("line_risk", {"line": "L", "station": "S", "sead": 1}, 'Did you mean "seed"'),
        ("line_risk", {"line": "L", "station": "S", "method": "guess"}, "method"),
        ("line_compare", {"line": "L", "station": "S"}, "--people"),
        ("line_compare", {"line": "L", "station": "S", "people": -1}, "people"),
        ("line_event", {"line": "L", "speed_ms": float("nan"), "direction_deg": 0}, "speed"),
    ],
)
def test_bad_requests_name_their_cause(line, study, arguments, cause):
    with pytest.raises(InputError, match=cause):
        getattr(line, study)(**arguments)


def test_a_line_without_bearings_is_stored_but_its_risk_is_refused(line, load):
    load("towers", "line_id,tower_id,position", "M,1,1", "M,2,2", name="bare.csv")

    with pytest.raises(InputError, match="bearing"):
        line.line_risk("M", station="S")


def test_a_curves_caveat_reaches_the_results_that_use_it(workspace, load):
    load("towers", *REFERENCE_TOWERS)
    curves = (f"corroded,{role},40,0.1,A guess." for role in ("anchor", "suspension"))
    load("fragility", "condition,role,median_ms,dispersion,caveat", *curves, "x,anchor,9,0.1,Not.")
    warnings = workspace.line_event("L", speed_ms=30, direction_deg=0).warnings
    assert warnings == ["Tower condition corroded: A guess."]


def test_a_stations_own_storm_rate_holds_until_another_is_given(line):
    def rate(**options):
        return line.line_risk("L", station="S", method="exact", **options).failures_per_year

    poisson = rate()
    line.edit("stations", station_id="S", storm_rate="annual-maximum")
    assert rate() != poisson == rate(storm_rate="poisson")


def test_a_price_too_small_to_matter_leaves_one_best_strategy(line):
    tiny, free = (
        line.line_compare("L", station="S", people=1000, cost_per_person=price)
        for price in (1e-306, 0)
    )
    assert (tiny.best, tiny.best_ranges) == (free.best, free.best_ranges)
    assert line.line_compare("L", station="S", people=1, cost_per_person=1e-300).best == free.best
