"""Viewing and changing the register."""

import pytest

from tests.app.ui.driving import field_errors, press, run, table_with, texts, visit
from tests.app.ui.workspaces import import_text
from tests.preparing import prepared
from tests.stored import rows


@prepared
def filled(workspace, _):
    import_text(
        workspace, "substations", "substation_id,substation_type\nS1,hv_mv\nS2,ehv_centre\n"
    )
    import_text(
        workspace,
        "assets",
        "asset_id,asset_class,substation_id,commissioned,insulation,rated_power_mva\n"
        "T1,power_transformer,S1,1990-05-01T12:30,ester,50.125\n"
        "T2,power_transformer,S1,1995-01-01T00:00,oil,25\n"
        "T3,autotransformer,S2,2000-01-01T00:00,oil,280\n",
    )
    import_text(
        workspace, "outages", "asset_id,start,end\nT1,2020-03-01T10:00:20,2020-03-01T12:00:00\n"
    )


@pytest.fixture
def register(filled, empty):
    return empty


def field(app, name):
    keys = [str(getattr(element, "key", "")) for element in app]
    return app.get_by_key(next(key for key in keys if key.startswith(f"form_{name}:")))


def fill(app, **values):
    for name, value in values.items():
        field(app, name).set_value(value if value is None else str(value))
    return run(app)


def test_stepping_through_the_rows(register):
    app = visit("assets")
    steps = ("Next", "Last", "Previous", "First")
    assert [press(app, step).selectbox(key="row").value for step in steps] == [
        "T2",
        "T3",
        "T2",
        "T1",
    ]
    assert list(table_with(visit("assets", substation="S2"), "asset_id").asset_id) == ["T3"]
    assert "280" in texts(visit("assets", row="T3").text)


def test_a_new_substation_starts_from_the_voltages_of_its_type(register):
    app = press(visit("substations"), "Add a substation")
    assert texts(press(app, "Save").error) == ["Still to fill in: Substation."]
    press(fill(app, substation_id="S3", substation_type="ehv_centre"), "Save")
    query = "SELECT upper_voltage_kv, lower_voltage_kv FROM substations WHERE substation_id = 'S3'"
    assert rows(register, query) == [(400, 150)]
    assert app.selectbox(key="row").value == "S3"


def test_an_asset_is_offered_the_classes_and_fields_that_suit_it(register):
    app = press(visit("assets", substation="S2"), "Add an asset")
    assert "Autotransformer" in field(app, "asset_class").options
    assert "Power transformer" not in field(app, "asset_class").options
    fill(app, asset_id="B1", asset_class="breaker_upper")
    with pytest.raises(StopIteration):
        field(app, "rated_power_mva")
    press(fill(app, poles=9), "Save")
    assert "“Poles” must be at most" in texts(app.error)[0]
    press(fill(app, poles=3), "Save")
    assert rows(register, "SELECT substation_id, poles FROM assets WHERE asset_id = 'B1'") == [
        ("S2", 3)
    ]


def test_an_edit_changes_only_what_was_touched_and_is_audited(register):
    app = press(visit("assets"), "Edit")
    register.edit("assets", asset_id="T1", serial_number="meanwhile")
    press(fill(app, name="Main", insulation=None), "Save")
    query = """SELECT name, insulation IS NULL, serial_number, commissioned::TEXT, rated_power_mva
        FROM assets WHERE asset_id = 'T1'"""
    assert rows(register, query) == [("Main", True, "meanwhile", "1990-05-01 12:30:00", 50.125)]
    latest = table_with(visit("audit-trail"), "before").iloc[0]
    assert (latest.row, latest.before) == ("T1", "Name: empty; Insulation: ester")


def test_the_audit_trail_has_a_row_for_each_setting_that_was_changed(register):
    register.set_basis(budget=2.5e6, years=40)
    register.add_source("weather", "incoming")
    found = table_with(visit("audit-trail"), "before").fillna("")
    assert sorted(found[["of", "row", "before", "after"]].values.tolist()) == [
        ["the basis", "Budget", "empty", "2,500,000"],
        ["the basis", "Horizon (years)", "empty", "40"],
        ["the settings", "source", "", "Kind: weather; Path: incoming"],
    ]


def test_ids_that_are_numbers_are_listed_as_numbers(empty):
    import_text(empty, "substations", "substation_id\n10\nA\n9\n")
    assert list(table_with(visit("substations"), "substation_id").substation_id) == ["9", "10", "A"]


def test_the_audit_trail_shows_a_restore_and_what_it_set_aside(register):
    register.backup()
    register.edit("assets", asset_id="T1", name="Main")
    register.restore()
    restore, edit = table_with(visit("audit-trail"), "before").itertuples()
    assert (restore.action, restore.of) == ("restore", "the whole store")
    assert "Changes set aside: 1" in restore.after
    assert (edit.action, edit.row, edit.after) == ("edit (set aside)", "T1", "Name: Main")


@pytest.mark.parametrize("url", ["assets", "outages", "substations"])
def test_cancelling_or_saving_an_untouched_form_changes_nothing(register, url):
    app = press(visit(url), "Edit")
    press(fill(app, **{"comments" if url == "outages" else "name": "x"}), "Cancel")
    press(press(app, "Edit"), "Save")
    assert texts(app.success)[0].startswith("Nothing changed")
    assert rows(register, "FROM audit_trail") == []


@pytest.mark.thorough
def test_what_a_log_covers_is_stated_on_the_page(register):
    app = press(visit("outages"), "State what a log covers")
    assert "start" in table_with(app, "guessed").guessed[0]
    (periods,) = [each for each in app.text_input if each.label.startswith("Periods")]
    periods.set_value("last year")
    assert "is not a period" in texts(press(app, "Save").error)[0]
    (periods,) = [each for each in app.text_input if each.label.startswith("Periods")]
    periods.set_value("1990..2024")
    assert list(table_with(press(app, "Save"), "guessed").guessed) == ["assets"]


def test_an_outage_is_added_and_refused_if_it_ends_before_it_starts(register):
    app = press(visit("outages", asset="T2"), "Add an outage")
    press(fill(app, start_time="2021-06-01"), "Save")
    assert "no time of day" in field_errors(app)[0]
    press(fill(app, start_time="2021-06-01 10:00", end_time="11:00"), "Save")
    assert texts(app.error) == ["Correct “End (UTC)” first."]
    press(fill(app, end_time="2021-06-01 9:00"), "Save")
    assert "ends before it starts" in texts(app.error)[0]
    press(fill(app, end_time="2021-06-01 11:30"), "Save")
    assert list(table_with(app, "duration_hours").duration_hours) == [1.5]
    assert texts(app.success) == ["Added T2 2021-06-01 10:00 in outages."]


def test_an_outage_is_found_in_the_audit_trail_by_its_asset(register):
    ((record_id,),) = rows(register, "SELECT record_id FROM outage_records")
    edited = register.edit("outages", record_id=record_id, comments="Birds")
    assert edited.verdict == "Edited T1 2020-03-01 10:00 in outages."
    register.edit("assets", asset_id="T2", name="Other")
    register.delete("outages", record_id=record_id)
    found = table_with(visit("audit-trail", search="t1"), "before")
    assert list(found.action) == ["delete", "edit"]
    assert set(found.row) == {"T1, 2020-03-01 10:00"}
    assert not rows(register, f"FROM loads WHERE contains(file, '{record_id}')")


def test_half_a_date_is_no_reason_to_say_that_nothing_changed(register):
    app = press(fill(press(visit("assets"), "Edit"), delivered="1989-0"), "Save")
    assert field_errors(app) == [
        '"1989-0" is not a whole date. Write it as 2021-03-04, year first.'
    ]
    assert (texts(app.error), texts(app.success)) == (["Correct “Delivered” first."], [])


def test_a_month_is_refused_twice_or_with_a_day_that_it_lacks(register):
    app = press(visit("monthly-energy", substation="S1", year="2003"), "Add a month")
    press(fill(app, month=2, energy_mwh=100.0, peak_day=30), "Save")
    assert "no such day" in texts(app.error)[0]
    press(fill(app, peak_day=28), "Save")
    press(fill(press(app, "Add a month"), month=2, energy_mwh=5.0), "Save")
    assert "already" in texts(app.error)[0]
    assert rows(register, "SELECT month, energy_mwh FROM energy") == [(2, 100)]


def test_retiring_keeps_the_history(register):
    app = press(visit("assets"), "Retire")
    app.text_input(key="retire_on").set_value("2022-01-01")
    app.button(key="confirm").click()
    run(app)
    query = "SELECT retired::TEXT FROM assets JOIN outages USING (asset_id)"
    assert rows(register, query) == [("2022-01-01 00:00:00",)]


def test_deleting_asks_first_and_leaves_no_orphan(register):
    app = press(visit("substations"), "Delete")
    app.button(key="confirm").click()
    assert "assets 2" in texts(run(app).error)[0]
    assert "Retire" not in texts(app.error)[0]
    app.checkbox(key="with_dependents").check()
    app.button(key="confirm").click()
    run(app)
    assert rows(register, "SELECT asset_id FROM assets UNION SELECT asset_id FROM outages") == [
        ("T3",)
    ]


def test_a_new_code_is_on_offer_in_forms(register):
    app = press(visit("code-lists", code_list="cause"), "Add a code")
    press(fill(app, code="birds", label="Birds and nests"), "Save")
    assert "Birds and nests" in field(press(visit("outages"), "Edit"), "cause").options


def test_an_inspection_is_offered_the_items_and_grades_of_its_asset(register):
    app = press(visit("condition-records", asset="T1"), "Add an inspection")
    assert "Coolers" in field(app, "item").options
    assert "Legs" not in field(app, "item").options
    fill(app, date="2021-03-14", item="coolers")
    assert field(app, "grade").options[-1] == "Substantial"
    press(fill(app, grade="some"), "Save")
    assert app.selectbox(key="row").value == "T1, 2021-03-14, coolers"
    press(fill(press(app, "Edit"), grade="substantial"), "Save")
    assert rows(register, "SELECT item, grade FROM inspections") == [("coolers", "substantial")]
