"""How likely is each mast to fall?"""

from gridward.app.charts.style import height_for
from gridward.app.studies.mast.risk import STUDY, Params, charts
from gridward.app.ui.maps.places import show_mast_map
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import Field, form, named_in
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.masts import MastRate, MastRisk

_MOST_NAMED = 25
_SAID_ABOVE = ("stand_in", "latitude", "longitude", "caveat")
_TITLES = {
    "design_wind_ms": "Design (m/s)",
    "gumbel_loc_ms": "Gumbel location (m/s)",
    "wind_50_year_ms": "50-year wind (m/s)",
}


def show() -> None:
    among = named_in("SELECT mast_id FROM masts ORDER BY 1")
    masts = Field("masts", among=among, lacking=("masts", "masts"), otherwise="All")
    keywords = form(Params, masts, "years", "coastal_wind_ms", "inland_wind_ms")
    show_study(STUDY, keywords, _show, verb="Compute the risk")


def _show(risk: MastRisk) -> None:
    rows = charts.sites(risk)
    is_few = len(rows) <= _MOST_NAMED
    heading("Sites", "A figure is the 50-year wind in m/s. Point at a site for more.")
    show_mast_map(rows, charts.STANDINGS)
    windiest = rows.nlargest(_MOST_NAMED, "wind_50_year_ms")
    key = "The thick mark is the design wind. A wind fitted to a station's record has its interval."
    heading("50-year wind" if is_few else "The windiest sites", key)
    show_chart(charts.winds(windiest), height=height_for(len(windiest)) * 3 // 4 + 30)
    heading("Every mast")
    is_named = any(mast.name not in (None, mast.mast_id) for mast in risk.masts)
    left_out = [*_SAID_ABOVE, *["name"] * (not is_named)]
    columns = [name for name in MastRate.model_fields if name not in left_out]
    chance = f"Chance in {risk.years:g} years"
    show_rows(risk, "masts", columns, titles=_TITLES | {"probability": chance})
