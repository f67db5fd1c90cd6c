"""What the indices say in words, and the reasons to doubt them."""

from collections.abc import Iterator, Sequence

from gridward.app.export.numbers import percent, significant
from gridward.app.studies.failures.indices import Params
from gridward.engine.diagnostics import Diagnostic, Level, caveat
from gridward.engine.reliability.supply import SupplyTotals
from gridward.engine.wording import counted
from gridward.etl.failures.interruptions import InterruptionLog
from gridward.etl.failures.window import Window, moment
from gridward.schema.results.indices import DayLeftOut, SupplyFigures
from gridward.schema.sql import Row

_A_YEAR_WITHIN = 0.01


def verdict(
    whole: SupplyFigures,
    ordinary: SupplyFigures,
    left_out: Sequence[DayLeftOut],
    window: Window,
    params: Params,
) -> str:
    if not whole.interruptions:
        brief = f" Momentary ones: {whole.momentary:,} (MAIFI {significant(whole.maifi)})."
        return f"No sustained interruption began from {window}." + brief * bool(whole.momentary)
    years = window.years
    span = f"{significant(years)} years" if years > 1 else counted(max(365 * years, 1), "day")
    span = "the year" if abs(years - 1) < _A_YEAR_WITHIN else span
    text = (
        f"In {span}, the average {'customer' if params.customers else 'delivery point'} lost "
        f"supply {significant(whole.saifi)} times (SAIFI), for {significant(whole.saidi_minutes)} "
        "minutes in all (SAIDI)."
    )
    if years > 1 + _A_YEAR_WITHIN:
        text += (
            f" That is {significant(whole.saifi / years)} times and "
            f"{significant(whole.saidi_minutes / years)} minutes a year."
        )
    if whole.ens_mwh:
        text += f" {significant(whole.ens_mwh)} MWh were not supplied in that time."
    if left_out:
        major = sum(day.is_major for day in left_out)
        days = [counted(major, "major event day")] * bool(major)
        days += ["the excluded periods"] * (major < len(left_out))
        text += (
            f" Without {' and '.join(days)}, SAIFI is "
            f"{significant(ordinary.saifi)} and SAIDI {significant(ordinary.saidi_minutes)} "
            "minutes."
        )
    return text


def doubts(log: InterruptionLog, window: Window, params: Params) -> Iterator[Diagnostic]:
    counts, totals = log.counts, SupplyTotals.of(log.by_day.values())
    yield from map(caveat, counts["caveats"] or ())
    if not (params.customers or params.delivery_points) and counts["points"]:
        yield Diagnostic(
            "points_known_from_log",
            f"The indices are divided by the {counted(counts['known_points'], 'delivery point')} "
            "that the log has named by the window's end. Those that never lost supply are "
            "missing, so SAIFI, SAIDI and MAIFI are too high.",
            fix="Pass {delivery_points}, or {customers} for indices per customer.",
            level=Level.DECISIVE,
        )
    if params.customers and (lacking := counts["records"] - counts["with_customers"]):
        yield Diagnostic(
            "customers_not_given",
            f"{lacking:,} of {counts['records']:,} interruptions give no number of customers, and "
            "add nothing to SAIFI, SAIDI and MAIFI, which are too low.",
            level=Level.DECISIVE,
        )
    if counts["still_open"]:
        share = counts["open_minutes"] / (totals.interrupted_minutes or 1)
        yield Diagnostic(
            "interruptions_open",
            f"Interruptions that had not ended by {moment(window.as_of)} count up to then: "
            f"{counts['still_open']:,}, with {percent(min(share, 1), 2)} of SAIDI. If one was only "
            "never closed, give it its end.",
            level=Level.DECISIVE,
        )
    if 0 < totals.with_energy < totals.interruptions:
        yield Diagnostic(
            "energy_not_given",
            f"{totals.interruptions - totals.with_energy:,.0f} of {totals.interruptions:,.0f} "
            "sustained interruptions give neither energy nor load, so the energy not supplied is "
            "too low.",
            level=Level.DECISIVE,
        )


def assumptions(counts: Row, params: Params, *, years: int) -> Iterator[str]:
    yield (
        f"An interruption is sustained if it lasted at least {params.momentary_seconds:g} s, and "
        f"belongs wholly to the day on which it began ({params.timezone}). The indices are totals "
        "of what was logged, with no sampling error."
    )
    if params.customers:
        yield f"{params.customers:,} customers are served, and each record counts with its own."
    else:
        yield "Records of one point that overlap or touch count as one interruption."
    if years > 1:
        yield "What is supplied is taken to be the same in every year."
    if params.count_planned:
        yield "Planned interruptions count too."
    elif counts["planned"]:
        yield f"Planned interruptions are left out: {counts['planned']:,}."
    if counts["energy_from_load"]:
        yield (
            f"For {counted(counts['energy_from_load'], 'record')}, the energy not supplied is the "
            "load that was cut off times the duration."
        )
    yield (
        "A major event day has a SAIDI above exp(mean + 2.5 standard deviations) of the logarithms "
        "of the daily SAIDI in the five years before."
    )
    for period in params.excluded_periods:
        yield f"Left out with them: {period.name}, {period.first} to {period.last}."
