import pytest

from gridward.app.ui.parts.messages import for_pages


@pytest.mark.parametrize(
    ("message", "on_a_page"),
    [
        ("Pass --timezone, as in Europe/Berlin.", "Use “Time zone”, as in Europe/Berlin."),
        ("If not, pass --unit gust_ms=UNIT.", "If not, use gust_ms=UNIT in “Units”."),
        ('Name it with --column "end=Back on".', "Name it with end=Back on in “Columns”."),
        ("--to must come after --from.", "“Until” must come after “From”."),
        (
            "Rows: 3. `gridward rejected` lists them.",
            "Rows: 3. The page Loads and quarantine lists them.",
        ),
        ("Give people_served or load_mw.", "Give “People served” or “Load (MW)”."),
        (
            "Import the grid with failures_per_year and repair_hours, or link it.",
            "Import the grid with “Failures per year” and “Repair (h)”, or link it.",
        ),
        ("Run `gridward plan` first.", "Use the page Budget plan first."),
        (
            "The data do not allow their study: line_risk L1, rates all assets.",
            "The data do not allow their study: Line risk · L1, Rates · all assets.",
        ),
    ],
)
def test_flags_become_fields_and_commands_become_pages(message, on_a_page):
    assert for_pages(message) == on_a_page


@pytest.mark.parametrize(
    "message",
    [
        "Line north--to and line A --west fail.",
        'Line load_mw and a station_id_2 lack the column "load_mw".',
        "The store is damaged. Run `gridward restore` with a backup.",
        "Run `gridward users add NAME --role editor`.",
    ],
)
def test_names_and_what_only_the_server_can_do_stay(message):
    assert for_pages(message) == message
