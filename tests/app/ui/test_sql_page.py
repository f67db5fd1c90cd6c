import json

from gridward.app.ui.pages.sql import examples
from tests.app.ui.driving import press, run, table_with, texts, visit
from tests.stored import run as command


def test_a_query_is_run_saved_and_found_by_the_command_line(empty, capsys):
    query = "SELECT 1 AS one,\n  [2, 5] AS one, '**x**' AS text -- as typed"
    app = visit("sql")
    app.text_area[0].set_value(query)
    app = press(app, "Run")
    assert table_with(app, "text").to_dict("list") == {
        "one (1)": [1],
        "one (2)": ["[2, 5]"],
        "text": ["**x**"],
    }
    app = press(app, "Save")
    app.text_input[0].set_value("Mine")
    app.button("confirm").click()
    assert "Added Mine" in texts(run(app).success)[0]
    assert visit("sql", saved="Mine").text_area[0].value == query
    assert "**x**" in command(capsys, empty, "sql", "--saved", "Mine").out
    assert "Did you mean" in command(capsys, empty, "sql", "--saved", "mine2").err


def test_a_link_shows_an_example_and_runs_nothing(empty):
    title, query = next(iter(examples().items()))
    app = visit("sql", saved=title, view="towers")
    assert app.text_area[0].value == query
    assert not app.dataframe
    assert any("`tower_id`" in text for text in texts(app.markdown))


def test_a_typed_query_outlasts_a_reload_and_gives_way_to_an_example(empty):
    app = visit("sql")
    app.text_area[0].set_value("FROM towers -- 100% & more")
    app = visit("sql", **run(app).query_params)
    assert app.text_area[0].value == "FROM towers -- 100% & more"
    assert not app.dataframe

    title, query = next(iter(examples().items()))
    app.selectbox(key="saved").set_value(title)
    assert (run(app).text_area[0].value, "query" in app.query_params) == (query, False)
    app.text_area[0].set_value("x" * 6001)
    assert any("a reload loses it" in text for text in texts(run(app).caption))
    assert "query" not in app.query_params


def test_a_small_number_is_not_cut_to_four_decimals(empty):
    app = visit("sql")
    app.text_area[0].set_value(
        "SELECT 1.49e-4 AS share, 12345678901.25 AS cost, 'nan'::DOUBLE AS n, INTERVAL 26 HOUR AS t"
    )
    formats = json.loads(press(app, "Run").dataframe[0].proto.columns)
    assert table_with(app, "t").t[0] == "1 day, 2:00:00"
    assert formats["share"]["type_config"]["format"] % 1.49e-4 == "0.000149"
    assert formats["cost"]["type_config"]["format"] % 12345678901.25 == "12345678901.25"
