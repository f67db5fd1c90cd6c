"""Get started, sources and alerts. The data are synthetic."""

from tests.app.services.maintenance.workspaces import weather_text, write
from tests.app.ui.driving import links, press, texts, verdict, visit
from tests.app.ui.workspaces import import_text, towers_csv


def field(elements, label):
    return next(each for each in elements if each.label == label)


def test_the_guide_offers_the_next_file_with_its_example(empty):
    assert links(visit("guide"))["An outage log"] == "./import-files?kind=outages"
    import_text(empty, "towers", towers_csv("A", 4))
    app = visit("guide")
    assert verdict(app).startswith("None of ")
    assert links(app)["Wind map of a return period"].endswith("kind=wind-maps")
    assert "Example file" in [button.label for button in app.download_button]


def test_a_source_is_tried_added_changed_and_scheduled(empty):
    write(empty, "in/a.csv", weather_text())
    app = press(visit("sources"), "Add a source")
    field(app.selectbox, "What its files hold").set_value("weather")
    field(app.text_input, "File, folder or pattern").set_value("in")
    assert "Would load 3 of 3" in texts(press(app, "Try it").success)[0]
    press(app, "Save")
    kept = {"separator": "\t", "missing": [""], "codes": {"a": {"b=c": "d"}}, "strict": False}
    empty.change_source(1, **kept)
    app = press(visit("sources"), "Change")
    field(app.text_input, "Name").set_value("mast")
    press(app, "Save")
    assert empty._settings()["sources"] == [
        {"kind": "weather", "path": "in", "name": "mast"} | kept
    ]
    app = visit("sources")
    field(app.selectbox, "Refresh").set_value("Every hour")
    press(app, "Save the schedule")
    assert empty.sources().schedule == "0 * * * *"

    press(app, "Remove")
    empty.change_source(1, path="other")
    assert "changed meanwhile" in texts(press(app, "Remove").error)[0]


def test_a_destination_and_a_threshold_are_set_and_the_url_is_not_shown(empty):
    app = press(visit("alerts"), "Add a destination")
    field(app.text_input, "Name").set_value("Desk")
    field(app.text_input, "URL").set_value("json://host.test/hidden")
    press(app, "Save")
    assert "hidden" not in str(app.query_params)
    app = visit("alerts")
    field(app.text_input, "Towers down, expected").set_value("2")
    press(app, "Save the thresholds")
    assert empty._settings()["alerts"]["forecast"] == {"expected_towers_lost": 2}
    assert field(press(app, "Change").text_input, "URL").value == ""
