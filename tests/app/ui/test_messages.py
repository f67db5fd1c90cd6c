import pytest

from gridward.app.ui.parts.messages import for_pages
from gridward.engine.diagnostics import phrase


@pytest.mark.parametrize(
    ("template", "on_a_page"),
    [
        ("Pass {timezone}, as in Europe/Berlin.", "Use “Time zone”, as in Europe/Berlin."),
        ("If not, pass {units=gust_ms=UNIT}.", "If not, use gust_ms=UNIT in “Units”."),
        ('Name it with {columns="end=Back on"}.', "Name it with end=Back on in “Columns”."),
        ("{end} must come after {start}.", "“Until” must come after “From”."),
        (
            "None. {command:rejected} lists them.",
            "None. The page History › Loads and quarantine lists them.",
        ),
        (
            "Give {column:people_served} or {column:load_mw}.",
            "Give “People served” or “Load (MW)”.",
        ),
        ("Run {command:plan} first.", "Use the page Budget plan first."),
        (
            "See {command:line risk, method=exact}.",
            "See the page Line risk with exact in “Method”.",
        ),
        ("Stale: {study:line_risk} L1.", "Stale: Line risk · L1."),
        ("Run {command:restore} with a backup.", "Run `gridward restore` with a backup."),
    ],
)
def test_options_become_fields_and_commands_become_pages(template, on_a_page):
    assert for_pages(phrase(template)) == on_a_page


def test_names_that_look_like_flags_or_columns_stay():
    message = "Line A --to and load_mw fail. "
    assert for_pages(message + phrase("Pass {end}.")) == message + "Use “Until”."
