from tests.app.ui.driving import press, texts, visit
from tests.app.ui.workspaces import with_two_lines


def field(app, label):
    return next(each for each in app.number_input if each.label == label)


def test_a_value_is_set_and_cleared_and_the_others_stay(empty):
    kept = {"cascade": "neighbours", "as_measured": True, "start": "2015-01-01", "years": 40}
    empty.set_basis(discount_rate=0.04, **kept)
    app = visit("basis")
    assert field(app, "Discount rate").value == 0.04
    assert not field(app, "Discount rate").proto.HasField("default")

    field(app, "Discount rate").set_value(None)
    field(app, "Budget").set_value(2.5e6)
    press(app, "Save the basis")

    assert empty._basis() == kept | {"budget": 2.5e6}


def test_a_trial_becomes_the_basis_without_a_second_run(empty):
    trial = with_two_lines(empty).line_compare("A", years=30)
    app = visit("strategies", line="A", years="30")
    assert any("Trial]" in text for text in texts(app.markdown))

    press(press(app, "Make it the basis"), "Change the basis")

    assert empty._basis() == {"years": 30}
    assert texts(app.header) == [trial.verdict]
    assert not any("Trial]" in text for text in texts(app.markdown))
