"""Would a past storm's damage have been predicted?"""

from gridward.app.studies.fleet.hindcast import STUDY, Params, charts
from gridward.app.ui import reading
from gridward.app.ui.maps.places import show_hindcast_map
from gridward.app.ui.parts import known
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import figure, require, show_figures, show_study
from gridward.app.ui.parts.study_form import Keywords, field, form
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import heading
from gridward.schema.results.calibration import FleetHindcast


def show() -> None:
    require(_with_damage({}), "record of what storms felled", "damage")
    keywords = form(
        Params,
        field("storm", among=_storms),
        field("damage", "Damage on record as", among=_with_damage, otherwise="The storm's own"),
        field("leave_out", "Calibrate without it"),
    )
    show_study(STUDY, keywords, _show_hindcast, verb="Compare")


def _with_damage(_: Keywords) -> list[str]:
    query = "SELECT storm_id FROM damage GROUP BY storm_id ORDER BY sum(towers_lost) DESC, storm_id"
    return reading.column(query)


def _storms(given: Keywords) -> list[str]:
    return list(dict.fromkeys([*_with_damage(given), *known.storms()]))


def _show_hindcast(result: FleetHindcast) -> None:
    strong = f"{result.towers_in_strong_wind:,} towers above {result.strong_wind_ms:g} m/s"
    show_figures(
        ("Towers that fell", f"{result.towers_lost:,}", f"Of {result.towers_studied:,}"),
        (
            "Predicted",
            f"{result.towers_lost_median:,}",
            f"The median; 90% range {result.towers_lost_low:,} to {result.towers_lost_high:,}",
        ),
        ("Ranking (AUC)", figure(result.auc_in_strong_wind), f"Among {strong}"),
        ("Ranking of all (AUC)", figure(result.auc), "Far towers make this easy"),
    )
    show_hindcast_map(result)
    if result.bands:
        heading(
            "Reliability by band",
            "All towers share the error of the wind, so in one storm the bands are off together. "
            "Scaled to the recorded count, they show whether the damage fell where expected.",
        )
        show_chart(charts.bands_chart(result))
        show_rows(result, "bands")
    show_section(
        result, "lines", "Lines", "Those that lost a tower, or were likely to.", linked=True
    )
    show_section(result, "skipped", "Lines left out", "They are in no figure.", linked=True)
