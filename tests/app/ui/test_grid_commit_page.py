from tests.app.services.jobs.watching import state_when
from tests.app.ui.driving import figures, press, table_with, texts, verdict, visit


def test_the_page_shows_a_stored_schedule_and_offers_to_find_another(empty):
    chosen = {"horizon_hours": 2, "profile_start_hour": 9, "trials": 5, "gap": 0.05}
    found = empty.grid_commit("rts24", probability={"11@1": 0.3}, **chosen)
    fields = {name: str(value) for name, value in chosen.items()}
    app = visit("grid-commit", probability="11@1=0.3", **fields)
    assert verdict(app) == found.verdict
    assert [hour.demand_mw for hour in found.hours] == [1820, 1869]
    assert set(figures(app)) == {"Cost in the worst case", "Price of caution", "Mean saving", "Gap"}
    assert table_with(app, "runs").runs.tolist() == [unit.runs for unit in found.units]
    assert len(app.get("vega_lite_chart")) == 6

    app.number_input(key="threshold_probability").set_value(0.5).run()
    assert not app.header
    assert not app.button(key="run_grid_commit").disabled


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
