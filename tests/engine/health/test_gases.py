from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from gridward.engine.health.gases import duval_zones, gas_trends, is_gassing, last_worsening


def zone(ch4, c2h4, c2h2):
    ch4, c2h4, c2h2 = np.array([[ch4], [c2h4], [c2h2]], float)
    return duval_zones(ch4_ppm=ch4, c2h4_ppm=c2h4, c2h2_ppm=c2h2)[0]


@pytest.mark.parametrize(
    ("gases", "expected"),
    [
        ((98, 1, 1), "PD"),
        ((97.9, 1.1, 1), "T1"),
        ((80, 20, 0), "T2"),
        ((0.28, 0.07, 0), "T2"),
        ((50, 50, 0), "T3"),
        ((86, 10, 4), "DT"),
        ((77, 10, 13), "D1"),
        ((64, 23, 13), "D2"),
        ((47, 40, 13), "DT"),
        ((35, 50, 15), "DT"),
        ((11, 60, 29), "D2"),
        ((0, 0, 0), ""),
        ((50, np.nan, 3), ""),
    ],
)
def test_a_boundary_belongs_to_the_zone_that_the_rules_say(gases, expected):
    assert zone(*gases) == expected


@pytest.mark.filterwarnings("ignore:The default load_merged_cells")
def test_the_labelled_faults(public_data):
    rows = pd.read_excel(public_data / "condition" / "dga_faults_589.xlsx", engine="calamine")
    gases = {f"{gas.lower()}_ppm": rows[gas].to_numpy(float) for gas in ("CH4", "C2H4", "C2H2")}
    zones = duval_zones(**gases)
    assert Counter(zones) == {
        "PD": 33,
        "T1": 68,
        "T2": 84,
        "T3": 138,
        "D1": 126,
        "D2": 114,
        "DT": 26,
    }
    labels = {"局部放电": "PD", "低能放电": "D1", "高能放电": "D2"}
    labels |= {"低温过热": "T1", "中温过热": "T2", "高温过热": "T3"}
    assert (zones == rows.iloc[:, -1].map(labels)).sum() == 370


@pytest.mark.parametrize(
    ("high", "c2h2", "score", "before", "expected"),
    [
        (False, 5, 500, 400, False),
        (True, 0, 500, 500, True),
        (False, 5.1, 500, 500, True),
        (False, 0, 501, 400, True),
        (False, 0, 60, 0, True),
        (False, 0, 0, 0, False),
        (False, np.nan, 500, np.nan, False),
    ],
)
def test_the_gate(high, c2h2, score, before, expected):
    found = is_gassing(has_high_gas=high, c2h2_ppm=c2h2, gas_score=score, gas_score_before=before)
    assert found == expected


def test_trends_are_the_regressions_of_the_recent_readings():
    random = np.random.default_rng(1)
    asset = random.permutation(np.repeat(np.arange(20), 12))
    years, ppm = random.uniform(0, 5, 240), random.uniform(0, 100, 240)
    ppm[::17] = np.nan
    found = gas_trends(asset=asset, years=years, ppm=ppm, assets=20, confidence=0.9)
    for n in range(20):
        own = (asset == n) & ~np.isnan(ppm)
        own &= years >= years[own].max() - 3
        line = stats.linregress(years[own], ppm[own])
        reach = stats.t.ppf(0.95, own.sum() - 2) * line.stderr
        assert found.tests[n] == own.sum()
        assert (found.low[n], found.ppm_per_year[n], found.high[n]) == pytest.approx(
            (line.slope - reach, line.slope, line.slope + reach)
        )


def test_sparse_readings_give_what_they_can():
    found = gas_trends(
        asset=np.array([0, 0, 0, 1, 2, 2]),
        years=np.array([0.0, 5, 10, 1, 2.1, 2.1]),
        ppm=np.array([90.0, 10, 30, 7, 1, 2]),
        assets=4,
    )
    np.testing.assert_array_equal(found.ppm_per_year, [4, np.nan, np.nan, np.nan])
    assert found.tests.tolist() == [2, 1, 2, 0]
    assert np.isnan(found.low).all()


@pytest.mark.parametrize(
    ("ppm", "expected"),
    [
        ([5, 8], None),  # quiet
        ([19, 21], None),  # over a state's edge, but hardly more
        ([15, 25], (1, 0)),
        ([99, 101], (1, 0)),  # it has become high
        ([150], (0, None)),
        ([5, 150, 160, 187], (1, 0)),
        ([5, 150, 160, 175, 188], (4, 1)),  # a slow rise adds up
        ([300, 900], (1, 0)),  # in the highest state, the score cannot rise
        ([5, 150, 5], None),
    ],
)
def test_the_last_test_that_was_worse(ppm, expected):
    ppm = np.array(ppm, float)[:, None]
    states = np.digitize(ppm, [20, 40, 100, 200])
    has_risen = np.diff(states[:, 0], prepend=states[0, 0]) > 0
    found = last_worsening(
        ppm=ppm, states=states, is_high=states >= 3, is_gassing=(states[:, 0] >= 3) | has_risen
    )

    assert (found and (found.test, found.against)) == expected
