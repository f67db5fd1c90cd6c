"""The pages for failures and substations show what the use cases answer."""

import pytest

from gridward.app.charts.diagram import single_line
from gridward.app.core.options.outages import WindowOptions
from gridward.app.core.parameters import essential
from gridward.app.export.names import title
from gridward.app.studies.failures.handbook import METHODS
from gridward.app.studies.failures.life import Params as LifeOptions
from gridward.app.studies.failures.rates import Params as RatesOptions
from gridward.app.studies.substation import SchemeOptions
from gridward.app.ui import contents, navigation
from gridward.app.ui.contents import HANDBOOK_METHODS
from gridward.app.ui.parts.codes import with_labels
from gridward.app.ui.parts.text import prose
from gridward.engine.substation import BUS_SCHEMES
from gridward.schema.results import result_types
from tests.app.ui.driving import URLS, plain, press, run, table_with, texts, verdict, visit
from tests.app.ui.workspaces import import_text

RUNS = {
    "hazard_fit": {"station": "synthetic", "return_periods_years": [50, 2.5], "as_measured": True},
    "line_event": {"line": "reference", "speed_ms": 31.5, "direction_deg": 10},
    "line_risk": {"line": "reference", "method": "exact", "strategy": "replace-s355"},
    "line_compare": {"line": "reference", "strategies": ["do-nothing", "frp-anchors"]},
    "rates": {"by": ["asset_class", "region"], "where": ["voltage_kv>=150"], "end": "2020-01-01"},
    "repair_times": {"asset_class": ["power_transformer"]},
    "restoration_times": {},
    "failure_trend": {"by": ["all"]},
    "failure_causes": {"substation": ["S01", "S02"]},
    "worst_assets": {"false_discovery_rate": 0.2},
    "updated_rates": {"eireda_levels": True},
    "life_fit": {"group": "power_transformer", "planned_cost": 1, "failure_cost": 5},
    "handbook": {"method": "modes", "percentages": {"open": 50, "short": 50}},
    "substation_indices": {"substation": "S01", "mode": "union", "include_planned": True},
    "substation_energy": {"substation": "S01"},
    "substation_layout": {"layout": "main_and_transfer", "loads": 3},
    "substation_schemes": {"measured": {"breaker": "breaker_upper"}},
}


def test_every_kind_of_result_has_a_page():
    pages = {navigation.place_of(result.study, {})[0] for result in result_types().values()}
    assert {page.replace("_", "-") for page in pages} <= set(URLS)


@pytest.mark.parametrize("study", RUNS)
def test_the_link_to_a_stored_result_shows_it(demo, study):
    if study == "restoration_times":
        import_text(demo, "disturbances", "cause,duration_hours\nstorm,30\nstorm,5\nfire,2\n")
    result = getattr(demo, study)(**RUNS[study])
    page, _, selection = navigation.place_of(study, essential(study, result.provenance.parameters))
    app = visit(page.replace("_", "-"), **navigation.query_of(selection))
    assert verdict(app) == with_labels(result.verdict)
    assert texts(app.warning) == [plain(prose(with_labels(text))) for text in result.warnings]
    assert app.dataframe


def test_codes_in_a_sentence_get_their_labels_and_ids_stay(empty):
    said = "breaker_lower, breaker_upper: see S1-breaker_lower-2, my_line and bus_1.csv."
    expected = "Lower-side breaker, upper-side breaker: see S1-breaker_lower-2, my_line and"
    assert with_labels(said) == f"{expected} bus_1.csv."


@pytest.mark.parametrize(
    ("url", "declared", "left_out"),
    [
        ("failures", RatesOptions, set()),
        ("life", LifeOptions, {"asset_class"}),
        ("indices", WindowOptions, set()),
        ("layout", SchemeOptions, set()),
        ("schemes", SchemeOptions, set()),
    ],
)
def test_every_option_has_a_field(demo, url, declared, left_out):
    keys = {getattr(element, "key", None) for element in visit(url, layout="ring").main}
    assert set(declared.__annotations__) - keys == left_out


def test_filters_combine_and_an_empty_one_is_ignored(demo):
    app = visit("failures", filter_by=["voltage kv", "cause", "region"])
    app.number_input(key="voltage_kv_low").set_value(150)
    app.multiselect(key="cause").select("weather")
    shown = table_with(press(app, "Compute"), "rate_per_year")
    expected = demo.rates(where=["voltage_kv>=150", "cause=weather"]).groups
    assert list(shown.rate_high) == [group.rate_high for group in expected]
    assert 0 < shown.failures.sum() < sum(group.failures for group in demo.rates().groups)


@pytest.mark.parametrize("asset_class", ["bus", "cable", "capacitor"])
def test_no_failure_one_or_only_an_open_one_is_shown_honestly(empty, asset_class):
    assets = "B,bus,2000-01-01\nC,cable,2000-01-01\nK,capacitor,2000-01-01\n"
    import_text(empty, "assets", f"asset_id,asset_class,commissioned\n{assets}")
    outages = "C,2020-01-05T00:00,2020-01-06T00:00\nK,2021-01-05T00:00,\n"
    import_text(empty, "outages", f"asset_id,start,end\n{outages}")
    app = press(visit("failures", asset_class=asset_class), "Compute")
    assert table_with(app, "rate_high").rate_high[0] > 0
    for study in list(contents.FAILURE_STUDIES.values())[1:5]:
        app.get_by_key("study").set_value(study)
        assert verdict(press(run(app), "Compute"))
    app = press(visit("life", group=asset_class, start="2015-01-01"), "Fit the life")
    assert verdict(app) == empty.life_fit(asset_class, start="2015-01-01").verdict


def test_a_window_that_ends_before_it_starts_is_a_message(demo):
    app = press(visit("indices", start="2020-01-01", end="2019-01-01"), "Compute")
    assert "2019-01-01" in texts(app.error)[0]


def test_each_handbook_method_asks_for_its_inputs(empty):
    for method, inputs in METHODS.items():
        app = press(visit("handbook", method=HANDBOOK_METHODS[method]), "Estimate")
        assert f"“{title(next(iter(inputs.__annotations__)))}” is needed" in texts(app.error)[0]
    app = press(visit("handbook", failures="2, 16, 0", exposure="1 2 1"), "Estimate")
    assert verdict(app).endswith("the rate is 3 failures per unit of exposure.")
    assert table_with(app, "value").value[0] == pytest.approx(3)
    app.get_by_key("method").set_value("Life from totals")
    assert run(app).number_input(key="failures").value is None
    assert (
        "spaces between" in texts(visit("handbook", method="Life from ages", ages="1,5").error)[0]
    )


def test_each_scheme_is_drawn_with_a_dot_on_every_tap(empty):
    app = press(visit("schemes"), "Compare the schemes")
    assert len(table_with(app, "breakers")) == len(BUS_SCHEMES)
    wires = empty.substation_schemes().wires
    for scheme in ("ring", "triple"):
        chart = single_line(
            *(
                [row for row in rows if row.layout_id == scheme]
                for rows in (empty.substation_schemes().symbols, wires)
            )
        )
        (dots,) = (layer.data for layer in chart.layer if layer.mark.type == "circle")
        taps = {(point.x, point.y) for point in wires if point.layout_id == scheme and point.is_tap}
        assert set(zip(dots.x, dots.y, strict=True)) == taps != set()


def test_a_year_is_filled_in_from_one_month(empty):
    import_text(empty, "substations", "substation_id\nA\nsystem\n")
    months = "".join(f"system,2003,{month},{1000 * month}\n" for month in range(1, 13))
    import_text(empty, "energy", f"substation_id,year,month,energy_mwh\nA,2003,3,30\n{months}")
    app = press(visit("energy", substation="A"), "Fill in a year")
    app.selectbox(key="fill_like").select("system")
    press(run(app), "Fill in")
    year = table_with(press(app, "Compute"), "estimated_months").iloc[0]
    assert (year.estimated_months, year.energy_mwh) == (11, pytest.approx(780))
