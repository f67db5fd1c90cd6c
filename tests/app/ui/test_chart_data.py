import altair as alt
import duckdb
import pandas as pd

from gridward.app.ui.charts.estimates import ranked
from gridward.app.ui.charts.map import thinned_query
from gridward.app.ui.charts.style import data_of
from gridward.app.ui.parts.downloads import as_csv


def test_layers_of_one_table_give_it_once_and_text_stays_text():
    rows = pd.DataFrame({"name": ["=1+1", "B"], "rate": [2.0, -1.5], "low": 1.0, "high": 3.0})
    chart = ranked(rows, "name", "rate", ("low", "high"), "A year")
    assert as_csv(data_of(chart)) == b"name,rate,low,high\n'=1+1,2.0,1.0,3.0\nB,-1.5,1.0,3.0\n"


def test_layers_of_different_tables_are_numbered():
    first, second = pd.DataFrame({"x": [1], "y": [2]}), pd.DataFrame({"x": ["a"]})
    chart = alt.vconcat(alt.Chart(first).mark_bar() + alt.Chart(second).mark_rule())
    assert as_csv(data_of(chart)) == b"layer,x,y\n1,1,2\n2,a,\n"


def test_thinning_in_the_store_keeps_the_highest_of_a_crowd_and_counts_every_point():
    points = """FROM (VALUES ('low', 50.0, 8.0, 1), ('high', 50.0, 8.0, 2), ('far', 55.0, 9.0, 0),
        ('nowhere', NULL, NULL, 0)) AS given(name, latitude, longitude, rank)"""
    with duckdb.connect() as connection:
        kept = connection.sql(f"SELECT name, stands_for FROM ({thinned_query(points, 'rank')})")
        assert sorted(kept.fetchall()) == [("far", 1), ("high", 2), ("nowhere", 1)]
