"""Which lines will trip in a storm, and when?"""

from gridward.app.core.registry import study_named
from gridward.app.export.numbers import percent
from gridward.app.studies.fleet.trips import charts
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.storm_choice import show_storm_study
from gridward.app.ui.parts.study import figure, show_figures
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.trips import LineTrips, StormTrips, TripScore


def show() -> None:
    show_storm_study(study_named("storm_trips"), _show)


def _show(result: StormTrips) -> None:
    time, skill = result.peak_time, result.brier_skill
    show_figures(
        (
            "Lines expected to trip",
            figure(result.expected_lines_tripped),
            f"Of {result.lines_studied:,}; {figure(result.plain_lines_tripped)} at plain rates",
        ),
        ("Lines expected to lose a tower", figure(result.expected_lines_failed), "By their curves"),
        (
            "Worst hour",
            f"{time:%H:%M} UTC" if time else str(result.peak_hour),
            f"{time:%Y-%m-%d}" if time else "From the storm's start",
        ),
        (
            "Brier skill",
            None if skill is None else percent(skill, 2),
            "On years left out. The plain rate has 0%",
        ),
    )
    heading("Which lines?")
    show_chart(charts.chart(result))
    heading("When?")
    show_chart(charts.by_hour(result))
    show_rows(result, "lines", (*LineTrips.headline, "peak_time", "line_class"), linked=True)
    if result.scores:
        heading(
            "Can the chances be trusted?",
            "Each past day was forecast without its year. True chances lie on the dashed line; "
            "the whiskers are 95% intervals.",
        )
        show_chart(charts.reliability(result), height=340)
        scores = ("brier_score", "plain_brier_score", "log_loss", "plain_log_loss")
        show_rows(result, "scores", (*TripScore.headline, *scores))
    show_section(result, "skipped", "Lines left out", "Their chance is unknown.", linked=True)
