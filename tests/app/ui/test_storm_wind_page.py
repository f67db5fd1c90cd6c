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


def test_a_storm_is_found_by_its_name(empty):
    storms = (("io1", "FANI", 2019), ("al1", "MARIA", 2005), ("al2", "MARIA", 2017))
    fixes = (
        f"{storm},{name},{year}-05-0{day}T00:00Z,{17 + 2 * day},86,50"
        for storm, name, year in storms
        for day in (1, 2)
    )
    import_rows(empty, "tracks", "storm_id,name,time,latitude,longitude,wind_1min_ms", *fixes)
    by_id, by_name = (empty.storm_wind(storm, at="20,86.2") for storm in ("io1", "fani"))
    assert by_name == by_id  # the same stored result
    assert empty.storm_wind("Maria 2005", at="20,86.2").storm == "al1"

    for linked in ("al1", "maria 2005", "Maria 2005 (al1)"):
        field = visit("storm-wind", storm=linked).selectbox(key="storm")
        assert field.value == "al1"
    assert field.options == ["Fani 2019 (io1)", "Maria 2017 (al2)", "Maria 2005 (al1)"]
    (refusal,) = visit("storm-wind", storm="Maria").error
    assert "2 storms are called" in refusal.value
