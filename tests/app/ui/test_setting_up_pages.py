"""Get started, sources and alerts. The data are synthetic."""

import pytest

from gridward.app.ui import visitor
from gridward.schema.results.users import User
from tests.app.services.maintenance.workspaces import weather_text, write
from tests.app.ui.driving import links, press, run, texts, verdict, visit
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


@pytest.mark.thorough
def test_an_editor_who_has_signed_in_chooses_among_the_servers_urls(empty, monkeypatch):
    editor = User(name="desk", role="editor", signs_in_with="password")
    monkeypatch.setattr(visitor, "signed_in", lambda folder: editor)
    write(empty, "alert-urls/mail.txt", "json://host.test/hidden")
    app = press(visit("alerts"), "Add a destination")
    assert "URL" not in [each.label for each in app.text_input]
    field(app.text_input, "Name").set_value("Desk")
    field(app.selectbox, "Its URL is in").set_value(("url_file", "alert-urls/mail.txt"))
    press(app, "Save")
    assert empty.alert_rules().destinations[0].url_in == "alert-urls/mail.txt"


@pytest.mark.thorough
def test_an_import_becomes_a_source_with_its_answers(empty):
    app = visit("import-files", kind="weather")
    text = weather_text().replace("Z,", ",")
    app.file_uploader[0].set_value([("mast.csv", text.encode(), "text/csv")])
    run(app).selectbox(key="question:timezone").set_value("UTC+2")
    press(press(run(app), "Make it a source"), "Save")
    (source,) = empty._settings()["sources"]
    assert source == {"kind": "weather", "path": "uploads/weather/mast.csv", "timezone": "UTC+2"}
