"""Running the studies of a grid from their pages."""

import pytest

from tests.app.services.jobs.watching import state_when
from tests.app.ui.driving import figures, press, table_with, texts, verdict, visit


def test_the_adequacy_page_shows_the_exact_and_the_sampled_indices(empty):
    choices = {"hourly_load": "constant", "simulated_years": "2"}
    app = press(visit("grid-adequacy", grid="rts24", **choices), "Simulate the years")
    assert figures(app)["Generation alone"] == "129,000 MWh"
    assert len(table_with(app, "rate_source")) == 38 + 32


def test_the_strategies_page_prices_an_outage_by_a_grid(demo):
    choices = {
        "station": "stand-in",
        "grid": "synthetic-grid",
        "value_of_lost_load_per_mwh": "5000",
    }
    app = visit("strategies", line="synthetic-north", strategies="do-nothing", **choices)
    app = press(app, "Compare the strategies")
    assert any("takes branch 3 out of grid" in text for text in texts(app.markdown))


def test_a_curve_is_typed_as_on_the_command_line(empty):
    choices = {"peak_ms": "40", "trials": "4", "exposed_branches": "21", "storm_hours": "1"}
    app = visit("grid-storm", grid="rts24", conductor_curve=["0=0.25", "99=0.25"], **choices)
    assert figures(press(app, "Simulate"))["Branches expected to fail"] == "0.25"


def test_probabilities_are_typed_as_on_the_command_line(empty):
    app = press(visit("grid-sri", probability=["5=0.5,10=0.5"]), "Compute the index")
    assert figures(app)["Index in the next hour"] == "34 MWh"


def test_the_rating_page_needs_no_data(empty):
    weather = {"wind_speed_ms": "0.61", "temperature_c": "40", "wind_angle_deg": "90"}
    app = press(visit("grid-rating", **weather), "Rate the line")

    assert figures(app)["Rating"] == figures(app)["Static rating"] == "1,025 A"


@pytest.mark.thorough
def test_a_solve_goes_on_without_its_page_and_keeps_its_best_schedule_when_stopped(
    empty, processes
):
    # With every line exposed the upper bound stays high, so this solve would not end by itself.
    choices = {"peak_ms": "46.6", "trials": "2"}
    assert (
        press(visit("grid-commit", **choices), "Find the schedule")
        .button(key="run_grid_commit")
        .disabled
    )
    (job,) = empty.jobs().jobs
    state_when(empty, job, lambda state: state.gap is not None)

    app = visit("jobs")
    assert any("could save at most" in text for text in texts(app.markdown))
    press(app, "Stop, and keep the best so far")
    result = empty.wait_for_job(job.job_id)
    assert (result.status, empty.jobs().jobs[0].status) == ("cancelled", "cancelled")
    assert result.gap > 0.01
    assert "optimal" not in result.verdict.replace("not proven optimal", "")
    assert verdict(visit("grid-commit", **choices)) == result.verdict
