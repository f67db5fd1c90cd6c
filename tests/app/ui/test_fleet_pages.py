"""The pages for failures and substations show what the use cases answer."""

import pytest

from gridward.app.charts.diagram import single_line
from gridward.app.export.names import title
from gridward.app.studies.failures.handbook import METHODS
from gridward.app.ui import contents
from gridward.app.ui.contents import HANDBOOK_METHODS
from gridward.app.ui.parts.codes import with_labels
from gridward.engine.substation import BUS_SCHEMES
from tests.app.ui.driving import field_errors, press, run, table_with, texts, verdict, visit
from tests.app.ui.workspaces import import_text
from tests.marks import first_quick


def test_codes_in_a_sentence_get_their_labels_and_ids_stay(empty):
    said = "breaker_lower, breaker_upper: see S1-breaker_lower-2, my_line and bus_1.csv."
    expected = "Lower-side breaker, upper-side breaker: see S1-breaker_lower-2, my_line and"
    assert with_labels(said) == f"{expected} bus_1.csv."


def test_filters_combine_and_an_empty_one_is_ignored(demo):
    app = visit("failures", filter_by=["voltage kv", "cause", "region"])
    app.text_input(key="voltage_kv_low").set_value("150")
    app.multiselect(key="cause").select("weather")
    shown = table_with(press(app, "Compute"), "rate_per_year")
    expected = demo.rates(where=["voltage_kv>=150", "cause=weather"]).groups
    assert list(shown.rate_high) == [group.rate_high for group in expected]
    assert 0 < shown.failures.sum() < sum(group.failures for group in demo.rates().groups)


@pytest.mark.parametrize("asset_class", first_quick("bus", "cable", "capacitor"))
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
    assert run(app).text_input(key="failures").value == ""
    assert (
        "spaces between" in field_errors(visit("handbook", method="Life from ages", ages="1,5"))[0]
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
