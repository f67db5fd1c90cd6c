from tests.app.ui.driving import press, run, texts, visit
from tests.app.ui.workspaces import with_two_lines


def field(app, label):
    return next(each for each in app.text_input if each.label == label)


def test_a_value_is_set_and_cleared_and_the_others_stay(empty):
    kept = {"cascade": "neighbours", "as_measured": True, "start": "2015-01-01", "years": 40}
    empty.set_basis(discount_rate=0.04, **kept)
    app = visit("basis")
    assert field(app, "Discount rate").value == "0.04"

    field(app, "Discount rate").set_value("")
    field(app, "Budget").set_value("2.5 m")
    assert texts(press(app, "Save the basis").error) == ["Correct “Budget” first."]
    assert empty._basis() == kept | {"discount_rate": 0.04}
    field(app, "Budget").set_value("2.5M")
    press(app, "Save the basis")

    assert empty._basis() == kept | {"budget": 2.5e6}


def test_what_another_editor_saved_meanwhile_is_told_and_what_is_set_is_in_view(empty):
    app = visit("basis")
    folded = [each.label for fold in app.expander for each in fold.text_input]
    assert ("Gust factor" in folded, "Budget" in folded) == (True, False)
    field(app, "Budget").set_value("1M")
    field(app, "Gust factor").set_value("1.5")
    empty.set_basis(budget=2e6)

    assert "meanwhile" in texts(press(app, "Save the basis").error)[0]
    assert empty._basis() == {"budget": 2e6}
    press(app, "Save the basis")
    assert empty._basis() == {"budget": 2e6, "gust_factor": 1.5}
    assert "Gust factor" not in [each.label for fold in app.expander for each in fold.text_input]


def test_a_trial_becomes_the_basis_without_a_second_run(empty):
    trial = with_two_lines(empty).line_compare("A", years=30)
    app = visit("strategies", line="A", years="30")
    assert any("Trial]" in text for text in texts(app.markdown))

    press(press(app, "Make it the basis"), "Change the basis")

    assert empty._basis() == {"years": 30}
    assert texts(app.header) == [trial.verdict]
    assert not any("Trial]" in text for text in texts(app.markdown))


def test_design_rules_are_edited_as_lines_of_text(empty):
    rules = ["voltage_kv >= 400: 150-year wind", "year_built < 1995: 44 m/s gust"]
    app = visit("basis")
    app.text_area[0].set_value("\n\n".join(rules))
    press(app, "Save the basis")
    assert empty._basis() == {"design_rules": rules}

    app.text_area[0].set_value("old lines: 44")
    press(app, "Save the basis")
    assert "is no test" in texts(app.error)[0]
    assert empty._basis() == {"design_rules": rules}


def test_a_bare_map_is_asked_for_a_design_wind_before_any_figure(empty, tmp_path):
    file = tmp_path / "bare.csv"
    file.write_text("line_id,tower_id,position,bearing_deg\nM,1,1,0\nM,2,2,0\nM,3,3,0")
    with_two_lines(empty).import_files("towers", file)
    (station,) = empty.sql("SELECT min(station_id) AS name FROM stations")["name"]
    app = press(visit("line-risk", line="M", station=station, method="exact"), "Compute the risk")
    assert texts(app.header) == ["What wind were the towers designed for?"]
    assert not app.metric
    app.toggle(key="borrowed_curves").set_value(True)
    assert run(app).metric
    assert texts(app.header)[1].startswith("On borrowed curves: Line M fails")
    quoted = " ".join(texts(visit("look-up", id="M").markdown))
    assert "designed for? Use “Design wind”. Without it: Line M fails" in quoted

    app.text_input(key="asked_speed").set_value("50")
    assert "what it measures" in texts(press(app, "Save to the basis").error)[0]
    app.selectbox(key="asked_measure").set_value("gust")
    press(app, "Save to the basis")

    assert empty._basis() == {"design_wind": "50 m/s gust"}
    assert texts(app.header)[0].startswith("Line M fails")
    assert app.metric
    assert not app.error


def test_a_voltage_band_can_be_typed_beside_the_stored_ones(empty):
    empty.set_basis(voltage_bands_kv=[220])
    app = visit("basis")
    bands = next(each for each in app.multiselect if each.label.startswith("Voltage classes"))

    bands.set_value([220.0, "66"])
    press(app, "Save the basis")

    assert empty._basis() == {"voltage_bands_kv": [66, 220]}
