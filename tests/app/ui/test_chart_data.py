import altair as alt
import numpy as np
import pandas as pd
import pytest
from scipy.stats import binomtest

from gridward.app.charts.estimates import ranked
from gridward.app.charts.style import data_of
from gridward.app.studies.line.risk.charts import exceedance, loss_rates
from gridward.app.ui.parts.downloads import as_csv
from gridward.schema.results.line import Exceedance, LineRisk, LossRate


def test_layers_of_one_table_give_it_once_and_text_stays_text():
    rows = pd.DataFrame({"name": ["=1+1", "B"], "rate": [2.0, -1.5], "low": 1.0, "high": 3.0})
    chart = ranked(rows, "name", "rate", ("low", "high"), "A year")
    assert as_csv(data_of(chart)) == b"name,rate,low,high\n'=1+1,2.0,1.0,3.0\nB,-1.5,1.0,3.0\n"


def test_layers_of_different_tables_are_numbered():
    first, second = pd.DataFrame({"x": [1], "y": [2]}), pd.DataFrame({"x": ["a"]})
    chart = alt.vconcat(alt.Chart(first).mark_bar() + alt.Chart(second).mark_rule())
    assert as_csv(data_of(chart)) == b"layer,x,y\n1,1,2\n2,a,\n"


def test_the_band_of_a_years_loss_is_the_exact_binomial_interval():
    counts = {1: 200, 2: 30, 9: 1}
    shares = [Exceedance(towers_lost=lost, probability=n / 200) for lost, n in counts.items()]
    rows = data_of(exceedance(LineRisk.model_construct(exceedance=shares, confidence=0.9), 200))
    exact = [binomtest(years, 200).proportion_ci(0.9) for years in counts.values()]
    assert rows[["low", "high"]].to_numpy() == pytest.approx(np.array(exact))


def test_a_bar_of_two_groups_has_one_whisker_that_stops_at_zero():
    groups = [(2, 0, 20, 3), (2, 1, 10, 4), (5, 1, 1, 1)]
    losses = [LossRate(**dict(zip(LossRate.model_fields, row, strict=True))) for row in groups]
    rows = data_of(loss_rates(LineRisk.model_construct(losses=losses)))
    assert rows[["low", "high"]].dropna().to_numpy().tolist() == [[20, 40], [0, 3]]
