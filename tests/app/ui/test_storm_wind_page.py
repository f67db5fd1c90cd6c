"""The map of a storm."""

from tests.app.ui.driving import figures, links, press, run, texts, verdict, visit
from tests.stored import import_rows
from tests.storm_coast import ENSEMBLE, TOWERS


def test_from_no_storm_to_an_ensemble_over_the_towers(empty):
    assert "Import tracks" in links(visit("storm-wind"))
    import_rows(empty, "tracks", *ENSEMBLE)
    assert "Even at sea" in " ".join(texts(visit("storm-wind").caption))

    import_rows(empty, "towers", *TOWERS)
    app = visit("storm-wind", storm="both", span="Hour by hour", measure="Spread", at="20.05,86.2")
    assert "storm=both" in links(app)["What does it do to the lines?"]
    assert app.select_slider[0].options[0].startswith("2030-05-01")
    app.select_slider[0].set_value(app.select_slider[0].value + 1)
    app = press(run(app), "Find the wind")
    assert verdict(app) == empty.storm_wind("both", at="20.05,86.2").verdict
    assert "Members' peaks" in figures(app)
