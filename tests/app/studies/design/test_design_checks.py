import math

import numpy as np
import pytest
from scipy import integrate, stats

from gridward.app.studies.design.examples import EXAMPLES
from gridward.engine.errors import InputError
from gridward.engine.weather import fit_maxima
from tests.stored import column

LOG = {"start": "2010-01-01", "end": "2020-01-01"}
TOWER = {"line": {"voltage_kv": 220}, "tower": EXAMPLES["tower"]["tower"]}
ICE = {"design_ice_kg_per_m": 11.4 / 9.81, "ice_load_factor": 3.13, "ice_utilisation": 0.9 / 1.3}


def changed(description, **tables):
    return description | {name: description.get(name, {}) | keys for name, keys in tables.items()}


def origins(result):
    return {each.key or each.input: each.origin for each in result.inputs}


def warns(result, code):
    return any(each.code == code for each in result.diagnostics)


def test_the_example_tower_has_a_whole_result(checks):
    tower = checks.design_tower(EXAMPLES["tower"])
    stronger = {"load_factor": tower.parts[0].load_factor_needed}
    (leg,) = tower.members
    sd = np.array([2.8 * 14 * 0.2962, 1.4 * 9 * 0.2750])

    assert tower.verdict == (
        "Tower example-tower, 220 kV, on borrowed data: annual risk 1 in 12,500, beta 3.78, "
        "below the target 3.9. Wind governs. 50-year risk 0.39%. "
        "Median collapse wind 35.6 m/s (10-minute mean). "
        "All this rests on borrowed data: the wind of Poland. This is screening, not a code check."
    )
    assert tower.annual_risk == pytest.approx(7.88e-5, rel=0.02)
    assert (tower.climate, warns(tower, "published_wind")) == ("1986 default, lowland zone", True)
    assert warns(tower, "example_description")
    assert tower.annual_risk < tower.line_risk_low < tower.line_risk_one_storm
    assert tower.line_risk_high == pytest.approx(1 - (1 - tower.annual_risk) ** 120)
    assert [level.return_period_years for level in tower.levels] == [50, 150, 500]
    assert tower.annual_risk_with_more_wind == pytest.approx(
        checks.design_tower(TOWER, wind_multiplier=1.1).annual_risk
    )
    assert checks.design_tower(changed(TOWER, tower=stronger)).beta == pytest.approx(3.9)
    assert (leg.dead_mean_kn, leg.weather_mean_kn) == pytest.approx((5.75, 51.8))
    assert leg.weather_sd_kn == pytest.approx(math.sqrt(sd @ sd + 2 * 0.92 * sd.prod()), rel=1e-3)
    assert 0.95 < leg.combination_factor < 1
    speeds, density, collapse = np.array(
        [(p.wind_ms, p.wind_density_per_ms, p.collapse_probability) for p in tower.curve]
    ).T
    assert integrate.trapezoid(density * collapse, speeds) == pytest.approx(8e-5, rel=0.01)


def test_a_design_gust_and_a_climate_of_gusts_are_converted(checks):
    gusts = {"gumbel_loc_ms": 26.6, "gumbel_scale_ms": 1 / 0.4646, "averaging": "gust"}
    gusts |= {"height_m": 15, "terrain": "rough-open"}
    stated = {"design_wind_ms": 26 * 1.4, "design_wind_averaging": "gust"}
    own = checks.design_tower(changed(TOWER, climate=gusts, tower=stated))
    published = checks.design_tower(changed(TOWER, climate={"published_stations": "Koszalin"}))

    assert own.annual_risk == pytest.approx(published.annual_risk, rel=0.02)
    assert (warns(own, "published_wind"), published.climate) == (False, "1986 default, Koszalin")


def test_ice_and_parts_are_checked_against_their_targets_and_order(checks):
    fitting = {"kind": "suspension-string", "load": "ice", "load_factor": 3.76}
    tower = checks.design_tower(
        changed(
            TOWER,
            line={"voltage_kv": 400},
            tower=ICE | {"base_shear_kn": 100},
            conductor={"height_m": 10},
            component={
                "string": fitting | {"cost_ratio": 50, "in_series_with": "clevis"},
                "clevis": fitting | {"cost_ratio": 5000},
                "footing": {"kind": "suspension-foundation", "load_factor": 1.2},
            },
        )
    )
    rows = {(row.part, row.load): row for row in tower.parts}

    assert rows["tower", "ice"].beta == pytest.approx(4.3, abs=0.01)
    assert rows["string", "ice"].beta == pytest.approx(4.5, abs=0.01)
    assert rows["string", "ice"].load_factor_needed == pytest.approx(3.76, rel=0.005)
    assert rows["tower", "wind on ice"].beta == pytest.approx(
        math.log(35.63 / 6.59) / math.hypot(0.399, 0.075 / 2, 0.2024 / 2), abs=0.01
    )
    assert tower.annual_risk == pytest.approx(sum(r.annual_risk for r in tower.parts[:3]), rel=1e-3)
    assert rows["clevis", "ice"].optimal_beta > rows["string", "ice"].optimal_beta
    assert rows["footing", "wind"].first_to_fail_probability > 0.5
    (breach,) = (warning for warning in tower.warnings if warning.code == "order_of_failure")
    assert breach.split('"')[1::2] == ["footing", "tower"]
    assert tower.estimated_weight_kn == pytest.approx(0.0471 * 100**0.752 * 10**1.084)


def test_a_line_of_the_register_gives_its_tower_station_and_outages(checks):
    description = {"tower": {"design_wind_ms": 30, "load_factor": 1.3, "design_wind_span_m": 450}}
    tower = checks.design_tower(description, line="L", **LOG)
    fit = fit_maxima(column(checks, "SELECT wind_speed_ms FROM annual_maxima"))
    curve = stats.lognorm(0.08652, scale=30 * 1.3 / (400 / 450) ** 0.5 / 1.1)
    law = stats.gumbel_r(fit.loc_ms, fit.scale_ms)
    modelled, observed = tower.rates

    assert (tower.subject, tower.target_beta) == ("L/T3", 4.1)
    named = checks.design_tower(description, line="L", tower="T2", cause="weather", **LOG)
    assert named.annual_risk == pytest.approx(
        integrate.quad(lambda v: law.pdf(v) * curve.cdf(v), 10, 80)[0], rel=0.02
    )
    assert tower.annual_risk > named.annual_risk
    assert tower.annual_risk_low < tower.annual_risk < tower.annual_risk_high
    assert (tower.climate, warns(tower, "short_record")) == ("station S, fitted to 8 years", True)
    assert origins(tower)["line.voltage_kv"] == origins(tower)["tower.wind_span_m"] == "register"
    assert (observed.outages, observed.per_year) == (2, pytest.approx(0.2, rel=0.002))
    assert modelled.per_year == pytest.approx(tower.line_risk_one_storm, rel=0.01)
    assert named.rates[1].outages == 1


@pytest.mark.parametrize(
    "given",
    [
        {"line": "L"},
        {"line": "L", "description": changed(TOWER, tower={"design_wind_span_m": 450})},
        {"description": EXAMPLES["line"]},
    ],
)
def test_a_towers_check_has_the_lines_own_range_of_risk(checks, given):
    tower, line = checks.design_tower(**given), checks.design_line(**given)
    ends = "line_risk_low", "line_risk_one_storm", "line_risk_high"

    assert [getattr(tower, end) for end in ends] == [getattr(line, end) for end in ends]
    assert tower.annual_risk <= tower.line_risk_low <= line.annual_risk


def test_where_the_rest_of_a_line_is_unknown_its_lower_bound_is_the_part_checked(checks):
    anchor = checks.design_tower({"anchor": TOWER["tower"]}, line="L", tower="T1")
    span = checks.design_span(EXAMPLES["span"], line="L")

    assert anchor.line_risk_low == anchor.annual_risk < anchor.line_risk_high
    assert span.line_risk_low == span.annual_risk < span.line_risk_high


@pytest.mark.parametrize("subject", EXAMPLES)
def test_a_verdict_names_a_borrowed_climate(checks, subject):
    check = getattr(checks, f"design_{subject}")

    assert "borrowed data: the wind of Poland" in check(EXAMPLES[subject]).verdict
    assert "the wind of Poland" not in check(EXAMPLES[subject], station="S").verdict


def test_a_check_infers_roles_by_the_angle(workspace, load):
    load("towers", "line_id,tower_id,position,bearing_deg", "B,1,1,0", "B,2,2,3", "B,3,3,3")
    workspace._publishes_each_change = False
    checked = [workspace.design_tower(line="B", tower="2", anchor_turn_deg=t) for t in (5, 2)]

    assert [tower.role for tower in checked] == ["suspension", "anchor"]


def test_without_a_description_a_check_takes_the_design_wind_of_the_other_studies(workspace, load):
    load("towers", "line_id,tower_id,position", "B,1,1", "B,2,2", "B,3,3")
    workspace._publishes_each_change = False
    workspace.set_basis(design_wind_ms=30)
    tower = workspace.design_tower(line="B")

    assert tower.median_collapse_wind_ms == pytest.approx(1.3703 * 30, rel=1e-4)
    assert not warns(tower, "borrowed_curves")
    assert workspace.set_basis(design_wind_ms=33).stale_results == 1


def test_without_design_data_a_line_has_its_stored_curves(checks):
    line, tower = checks.design_line(line="L"), checks.design_tower(line="L")
    (weakest_ms,) = column(
        checks,
        "SELECT min(median_ms) FROM fragility WHERE condition = 's355' AND role = 'suspension' "
        "AND ice_mm = 0",
    )

    assert (line.strength_from, line.weakest_tower_id, tower.subject) == (
        "stored curves",
        "T2",
        "L/T2",
    )
    assert tower.median_collapse_wind_ms == pytest.approx(weakest_ms / 1.1)
    assert line.towers[0].annual_risk == pytest.approx(tower.annual_risk)
    assert warns(line, "borrowed_curves")
    assert "borrowed data: the curves of another tower design" in tower.verdict


def test_the_optimum_follows_our_cost_model(checks):
    costs = {"years": 40, "discount_rate": 0.04, "suspension_rebuild_price": 50_000}
    line = checks.design_line(description=EXAMPLES["line"], **costs)
    first, annuity = line.towers[0], (1 - 1.04**-40) / 0.04
    cheapest = min(line.costs, key=lambda point: point.cost_per_year)
    rebuilt = changed(EXAMPLES["line"], tower={"load_factor": 1.3 * first.strength_ratio})
    after = checks.design_line(description=rebuilt, **costs)
    dearer, risk = first.strength_ratio**0.751, stats.norm.sf(first.optimal_beta)
    avoided = first.annual_risk * first.failure_cost - risk * (5_625_000 + 450_000 * dearer)

    assert first.failure_cost == pytest.approx(150_000 * 37.5 + 9 * 50_000)
    assert {row.failure_cost for row in line.towers if row.tower_id in ("T1", "T11")} == {
        5_625_000 + 223_378 + lost * 50_000 for lost in (9, 18)
    }
    assert first.saving_per_year == pytest.approx(avoided - 50_000 * (dearer - 1) / annuity)
    assert first.worth_paying == pytest.approx(avoided * annuity)
    assert cheapest.beta == pytest.approx(line.optimal_beta, abs=0.02)
    assert line.optimal_beta_by_formula == pytest.approx(line.optimal_beta, abs=0.02)
    assert after.beta == pytest.approx(line.optimal_beta, abs=1e-6)
    assert [row.saving_per_year for row in line.towers] == sorted(
        (row.saving_per_year for row in line.towers), reverse=True
    )


def test_a_described_wind_span_loads_the_line_as_it_does_the_tower(checks):
    spans = {"design_wind_span_m": 400, "wind_span_m": 520}
    description = {
        "line": {"towers": 3, "people_served": 1000},
        "tower": {"design_wind_ms": 26, "load_factor": 1.3} | spans,
    }
    found = checks.design_line(description)

    assert found.towers[0].median_collapse_wind_ms == pytest.approx(26 * 1.3 / (520 / 400) ** 0.5)
    assert found.beta == pytest.approx(checks.design_tower(description).beta, abs=1e-3)


def test_a_line_whose_failure_costs_little_has_no_optimum(checks):
    cheap = changed(EXAMPLES["line"], line={"towers_lost_per_failure": 1, "annual_charge": 1})
    line = checks.design_line(description=cheap, people=0)

    assert (line.optimal_beta, line.towers_to_strengthen) == (None, 0)
    assert "there is no optimum" in line.verdict


def test_a_line_with_nobody_on_record_takes_the_default_people(checks):
    unserved = EXAMPLES["line"] | {"line": {"voltage_kv": 220, "towers": 41}}
    found = checks.design_line(unserved, default_people=150_000)

    assert found.towers == checks.design_line(EXAMPLES["line"], default_people=7).towers
    with pytest.raises(InputError) as refusal:
        checks.design_line(unserved)
    assert refusal.value.diagnostic.code == "outages_unpriced"


def test_the_example_span_has_the_printed_stresses_and_loads(checks):
    more = {"interior_angle_deg": [150, 170], "other_height_m": 40}
    span = checks.design_span(changed(EXAMPLES["span"], span=more))
    higher = checks.design_span(
        changed(EXAMPLES["span"], conductor={"height_m": 40}, span={"gust_method": "detailed"})
    )
    states = {state.state: state for state in span.states}
    # At its breaking strength, by the equation of state solved for the load.
    stress, known = 160_000 / 587, (1 + 11.4 / 19.3) / 88.3
    ratio = stress * math.sqrt(known**2 + 24 * (587 / 7720) ** 2 * (stress - 88.3) / 70_000)
    beta = math.log((ratio - 1) * 19.3 / 9.81 / (0.245 * 2.5**0.5)) / 0.758

    assert [states[name].stress_mpa for name in ("everyday", "cold")] == pytest.approx(
        [57.0, 66.1], abs=1
    )
    assert (states["wind"].wind_pressure_pa, states["wind"].wind_load_kn) == pytest.approx(
        (653, 8.23), rel=0.005
    )
    assert (span.governing_load, span.beta) == ("ice", pytest.approx(beta, abs=0.02))
    assert [row.conductor_wind_dispersion for row in span.scatter] == pytest.approx(
        [0.29, 0.75, 0.82], abs=0.01
    )
    assert span.ice_tension_at_other_height_kn == pytest.approx(
        higher.levels[0].ice_tension_kn, rel=0.02
    )
    assert 1.2 < higher.gust_factor < span.gust_factor
    sized = changed(EXAMPLES["span"], span={"tension_string_kn": span.string_needed_kn})
    assert checks.design_span(sized).string_beta == pytest.approx(4.5, abs=0.002)


def test_a_span_takes_records_of_its_own_and_the_lines_longest_span(checks):
    own = changed(
        EXAMPLES["span"],
        climate={
            "annual_minima_c": [-18, -25, -21, -30, -16],
            "annual_maxima_ms": [18, 21, 17, 19, 24],
        },
        ice={"annual_maxima_kg_per_m": [0.1, 0.3, 0.05, 0.2, 0.12], "from_rig": True},
        site={"roughness_length_m": 0.3},
    )
    own["span"] = {name: value for name, value in own["span"].items() if name != "length_m"}
    span = checks.design_span(own, line="L")
    by_type = checks.design_span(changed(EXAMPLES["span"], ice={"types": ["glaze", "wet-snow"]}))

    assert "Span L, 600 m" in span.verdict
    for code in ("unusual_design_value", "short_record", "gust_formula_out_of_range"):
        assert warns(span, code)
    assert origins(span)["site.site_factor"] == "register"
    assert span.climate == "the description, fitted to 5 years"
    assert span.states[2].temperature_c < -30
    assert span.annual_risk_low <= span.annual_risk <= span.annual_risk_high
    assert by_type.levels[0].ice_kg_per_m == pytest.approx(1.159 * 2.5**0.5, rel=0.05)


def test_the_example_clearance(checks):
    found = checks.design_clearance(EXAMPLES["clearance"])
    short = {"crossarm_m": 3.5, "arcing_distance_m": 2.2}
    tight = checks.design_clearance(changed(EXAMPLES["clearance"], clearance=short), station="S")
    switching, lightning, operating = found.gaps
    across = 0.615 * 23.81**2 * 1.316 * (1.424 * 0.0315 * 800 + 2.2 * 0.6 / 2)
    angle = math.atan(across / (0.7 * 15_440 + 765))

    assert found.string_flashover_risk == pytest.approx(0.29e-2, rel=0.03)
    assert (switching.gap_needed_m, lightning.wind_ms) == (pytest.approx(1.05 * 2.6), 5.4)
    assert operating.strength_kv == pytest.approx(377.8, rel=0.005)
    assert found.crossarm_needed_m == pytest.approx(0.7072 + 4 * math.sin(angle), rel=0.002)
    assert found.line_risk_low < found.annual_risk < found.line_risk_high
    assert "crossarm is long enough" in found.verdict
    assert "crossarm is too short" in tight.verdict
    assert "strings are too short" in tight.verdict
    assert tight.tower_flashover_risk > found.tower_flashover_risk
    assert tight.annual_risk_low < tight.annual_risk < tight.annual_risk_high


@pytest.mark.parametrize(
    ("study", "tables", "message"),
    [
        ("tower", {"climate": {"zone": "coast", "wind_50_year_ms": 30}}, "Keep one"),
        ("tower", {"climate": {"gumbel_scale_ms": 2}}, "needs gumbel_loc_ms"),
        ("tower", {"tower": {"design_ice_kg_per_m": 1}}, r"needs ice_load_factor under \[tower\]"),
        (
            "tower",
            {"load_case": {"storm": {"state": "wind", "mean_kn": {"ice_weight": 1}}}},
            "sd_kn",
        ),
        ("span", {"span": {"interior_angle_deg": [170, 150]}}, "lower first"),
        ("span", {"span": {"known_stress_mpa": 500}}, "above the breaking strength"),
        ("clearance", {"clearance": {"arcing_distance_m": 5}}, "longer than the string"),
        ("clearance", {"clearance": {"highest_voltage_kv": 242}}, "below the line's voltage"),
    ],
)
def test_what_cannot_be_checked_is_refused_by_name(checks, study, tables, message):
    with pytest.raises(InputError, match=message):
        getattr(checks, f"design_{study}")(changed(EXAMPLES[study], **tables))
