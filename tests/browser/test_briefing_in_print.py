"""A briefing is one printed page, however much there is to say."""

import re

import pytest

from gridward.app.demo.network import FORECAST
from gridward.app.report.briefing import page_of
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.schema.results.briefing import PreviousOutlook

pytestmark = pytest.mark.thorough
WORDS = "Many warm words make a wide column. "


@pytest.mark.parametrize(("verdict_words", "warning_words"), [(1, 1), (1, 30), (99, 1), (99, 30)])
def test_the_fullest_briefing_fits_one_page(browser, workspace, verdict_words, warning_words):
    plain = workspace.storm_briefing(FORECAST, history_start="2022", trials=20)
    before = {"previous_trip_probability": 0.0001, "previous_collapse_probability": 0.9999}
    fullest = plain.model_copy(
        update={
            "storm": WORDS * 9,
            "members": 51,
            "highest_member_peak_ms": 55,
            "verdict": WORDS * verdict_words,
            "change": WORDS * 99,
            "previous": PreviousOutlook(**dict(plain), is_like_for_like=False),
            "lines": [
                plain.lines[0].model_copy(update=before | {"rank": n, "line_id": f"{n} {WORDS}"})
                for n in range(1, 99)
            ],
        }
    ).with_warnings(
        Diagnostic(f"w{n}", f"{n} {WORDS * warning_words}", level=Level.DECISIVE) for n in range(40)
    )
    page = browser.new_page()
    page.set_content(page_of(fullest))

    printed = page.pdf(prefer_css_page_size=True)

    assert len(re.findall(rb"/Type\s*/Page\b", printed)) == 1
