"""Substations: what they hold, what their record shows, and what their layout promises."""

import calendar
from collections import Counter

from gridward.app.charts.diagram import KEY, single_line
from gridward.app.charts.estimates import RATE_ENDS
from gridward.app.report.document import Figure, Picture, Section, Table, columns_of
from gridward.app.report.period import period
from gridward.app.report.studies import Studies
from gridward.app.studies.substation.energy import STUDY as SUBSTATION_ENERGY
from gridward.app.studies.substation.energy.charts import by_month
from gridward.app.studies.substation.indices import STUDY as SUBSTATION_INDICES
from gridward.app.studies.substation.layout import STUDY as SUBSTATION_LAYOUT
from gridward.engine.diagnostics import Diagnostic, caveat
from gridward.engine.errors import InputError
from gridward.engine.substation import BUS_SCHEMES
from gridward.schema.results.substations import SubstationEnergy, SubstationLayout
from gridward.schema.sql import Row
from gridward.schema.store import utc_now

_SERIES_BOUND = (
    "Every forced outage of any asset is taken to lose the substation's whole load, at its "
    "month's mean, and outages that overlap each count in full. That is an upper bound: a "
    "substation with redundancy loses less."
)


def description(studies: Studies) -> Section:
    name, recorded = studies.options["substation"], _recorded(studies)
    assets = studies.rows(
        """SELECT * REPLACE (commissioned::DATE AS commissioned, retired::DATE AS retired),
            coalesce(retired > ?, true) AS is_kept
        FROM register WHERE substation_id = ? ORDER BY asset_class, asset_id""",
        utc_now(),
        name,
        uses={"assets": ""},
    )
    counts = Counter(asset["asset_class"] for asset in assets if asset["is_kept"])
    column = columns_of({"class": code, "assets": count} for code, count in counts.most_common())
    classes = [column("class", words=studies.words), column("assets")]
    column = columns_of(assets)
    register = [
        column("asset_id"),
        column("asset_class", words=studies.words),
        *map(column, ("manufacturer", "voltage_kv", "commissioned", "retired")),
    ]
    column = columns_of([recorded])
    facts = [
        *map(column, ("substation_id", "name")),
        column("region", words=studies.words),
        column("substation_type", words=studies.words),
        column("upper_voltage_kv", "Upper side (kV)"),
        column("lower_voltage_kv", "Lower side (kV)"),
        column("bus_scheme", words=studies.words),
    ]
    return Section(
        finding=f"Assets of substation {name} on record: {len(assets):,}, with "
        f"{len(assets) - counts.total():,} retired.",
        content=[
            Table("The substation on record", facts),
            Table("Assets not retired", classes, most_shown=25),
            Table("Assets", register, most_shown=30),
        ],
        warnings=[f"{name}: " + caveat(recorded["caveat"])] if recorded["caveat"] else [],
    )


def indices(studies: Studies) -> Section:
    name = studies.options["substation"]
    found = studies.run(SUBSTATION_INDICES, substation=name, **period(studies))
    (row,) = found.substations
    ends = (row.rate_low, row.rate_high)
    return Section(
        finding=found.verdict,
        leads=True,
        figures=[
            Figure("Outages", row.rate_per_year, "a year", ends, found.confidence, is_key=True),
            Figure(
                "Time out",
                row.outage_hours_per_year,
                "h a year",
                note="Summed over its assets",
                is_key=True,
            ),
            Figure("Mean outage", row.mean_outage_hours, "h"),
            Figure(
                "Energy not served",
                row.energy_not_served_mwh_per_year if row.outages else None,
                "MWh a year",
                note="At most: as if each outage lost the whole load",
                is_key=True,
            ),
        ],
        method=_SERIES_BOUND,
        results=[found],
    )


def ranking(studies: Studies) -> Section:
    found = studies.run(SUBSTATION_INDICES, **period(studies))
    column = columns_of(found.substations)
    table = Table(
        "Substations by hours out",
        [
            *map(column, ("substation_id", "outages")),
            column("rate_per_year", "Outages a year", ends=RATE_ENDS),
            column("mean_outage_hours"),
            column("outage_hours_per_year", "Time out, summed (h a year)"),
            column("energy_not_served_mwh_per_year", "Not served, at most (MWh a year)"),
        ],
        confidence=found.confidence,
        most_shown=10,
    )
    return Section(finding=found.verdict, content=[table], method=_SERIES_BOUND, results=[found])


def energy(studies: Studies) -> Section:
    found = studies.run(SUBSTATION_ENERGY, substation=studies.options["substation"])
    column = columns_of(sorted(found.years, key=lambda row: -row.year))
    years = Table(
        "Energy by year",
        [
            column("year", "Year", "year"),
            column("months", "Months on record"),
            column("estimated_months", "Of them estimated"),
            *map(column, ("energy_mwh", "peak_mw", "peak_at")),
            column("load_factor", "Load factor", "share"),
        ],
        "Newest first. A year's figures cover its months on record.",
        most_shown=10,
    )
    return Section(
        finding=found.verdict,
        content=[*_months(found), years],
        method="Sums and peaks of the monthly readings. The load factor is energy over peak times "
        "hours.",
        results=[found],
    )


def layout(studies: Studies) -> Section:
    name = _layout_name(studies)
    found = studies.run(SUBSTATION_LAYOUT, layout=name)
    is_own = _is_imported(studies, name)
    stand_in = Diagnostic(
        "usual_scheme",
        f"The layout is a stand-in: the usual scheme {name} with two sources and two loads, not "
        "this substation's own drawing.",
        label="stand_in",
    )
    return Section(
        finding=f"By {'layout' if is_own else 'the usual scheme'} {name}, {found.verdict}",
        leads=is_own,
        figures=[
            Figure(
                "Energy not served, by the layout",
                found.energy_not_served_mwh_per_year,
                "MWh a year",
                is_key=is_own,
            )
        ],
        content=[
            Picture("Single-line diagram", lambda: single_line(found.symbols, found.wires), KEY),
            *_layout_tables(found),
        ],
        method="The rates and durations of the minimal cuts between sources and each load are "
        "summed, with active failures, stuck breakers and maintenance.",
        results=[found],
        warnings=[] if is_own else [stand_in],
    )


def _recorded(studies: Studies) -> Row:
    name = studies.options["substation"]
    query = "FROM substations WHERE substation_id = ?"
    return studies.rows(query, name, uses={"substations": name})[0]


def _is_imported(studies: Studies, layout_id: str) -> bool:
    return bool(studies.rows("SELECT 1 FROM layouts WHERE layout_id = ? LIMIT 1", layout_id))


def _layout_name(studies: Studies) -> str:
    name: str = studies.options.get("layout") or studies.options["substation"]
    if "layout" in studies.options or _is_imported(studies, name):
        return name
    if (scheme := _recorded(studies)["bus_scheme"]) in BUS_SCHEMES:
        return str(scheme)
    raise InputError(
        f"No layout has the id {name}, and the substation has no bus scheme on record.",
        fix="Name a layout for the report, or load one of that id with {command:import layouts}.",
    )


def _months(found: SubstationEnergy) -> list[Picture | Table]:
    column = columns_of(found.months)
    columns = [
        column("month", words=dict(enumerate(calendar.month_name))),
        column("years", "Years on record"),
        *map(column, ("mean_energy_mwh", "peak_mw")),
    ]
    picture = Picture("Energy by month, over the years on record", lambda: by_month(found))
    return [*[picture] * bool(found.months), Table("Energy by month", columns, most_shown=0)]


def _layout_tables(found: SubstationLayout) -> list[Table]:
    column = columns_of(found.load_points)
    points = [
        column("load_point"),
        column("interruptions_per_year", "Interruptions a year"),
        column("mean_outage_hours"),
        column("outage_hours_per_year", "Without supply (h a year)"),
        column("energy_not_served_mwh_per_year"),
        column("planned_outage_hours_per_year", "Planned, besides (h a year)"),
    ]
    column = columns_of(found.events)
    events = [
        column("load_point"),
        column("description", "What happens"),
        column("per_year"),
        column("duration_hours", "Length (h)"),
        column("hours_per_year", "In all (h a year)"),
    ]
    return [
        Table("Load points", points),
        Table("What interrupts the supply", events, "The most hours first.", most_shown=10),
    ]
