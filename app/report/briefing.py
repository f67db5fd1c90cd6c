"""A storm's briefing as one printed page. Whatever could grow without end is cut to fit it."""

import textwrap
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from importlib.resources import files
from typing import Any

from gridward.app.core.remarks import WITHOUT_DESIGN_WIND, assumptions_of, warnings_of
from gridward.app.export.caveats import admitted
from gridward.app.export.numbers import significant
from gridward.app.export.references import for_readers
from gridward.app.report.briefing_tables import changes_table, lines_table, readiness_table
from gridward.app.report.document import Picture, Remark
from gridward.app.report.markup import file_html, picture_html, prose, remarks_html, table_html
from gridward.app.report.wording import escaped
from gridward.app.studies.fleet.briefing import charts
from gridward.app.studies.fleet.briefing.wording import chance, local, mean, towers_range
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.wording import counted
from gridward.schema.results.briefing import StormBriefing

_CAVEAT_LETTERS = 240
_VERDICT_LETTERS, _CHANGE_LETTERS, _NOTE_LETTERS = 620, 420, 110
_ROWS_OF_PROSE, _LETTERS_A_ROW, _VERDICT_SCALE = 16, 120, 1.35
"""What the verdict and the caveats may fill between them, in the caveats' smaller type."""
_GAP_ROWS = 0.2  # between two caveats
_FONT_PX = 12
_COURSE_PX = {"width": 270, "height": 150}
_RANGES = {
    "errors": "The range holds 90% of outcomes",
    "chance": "The range holds 90% of outcomes, if the curves are right",
    "borrowed": "On borrowed curves: the true range may be far wider",
}
_SKILL = {
    "better": "The curves beat the plain rate on years left out",
    "not clearly better": "The curves did not clearly beat the plain rate",
    "no better": "The curves did no better than the plain rate",
    "not judged": "The curves could not be tested",
    "no wind effect": "At the plain rate: the log shows no effect of wind",
}


class _Small(Picture):
    """A report's pictures fill its width. These keep their own size, with type to match."""

    @cached_property
    def spec(self) -> dict[str, Any]:
        spec: dict[str, Any] = super().spec | {"autosize": "pad"}
        for part in ("axis", "legend"):
            spec["config"][part] |= {"labelFontSize": _FONT_PX, "titleFontSize": _FONT_PX}
        spec["config"] |= {"text": {"fontSize": _FONT_PX}}
        return spec


def page_of(briefing: StormBriefing) -> str:
    title = f"Storm briefing: {briefing.storm}"
    body = [
        f'<h1>{escaped(title)}</h1><p class="note byline">{escaped(_byline(briefing))}</p>',
        f'<div class="verdict"><p>{prose(_verdict(briefing))}</p></div>',
        _boxes(briefing),
        _row(_map(briefing), _course(briefing) + _readiness(briefing)),
        _row(table_html(lines_table(briefing)), _change(briefing)),
        _caveats(briefing),
    ]
    style = files(__package__).joinpath("briefing.css").read_text("utf-8")
    return file_html(title, body, caution=_caution(briefing), style=style)


def key_figures(briefing: StormBriefing) -> Iterator[tuple[str, str, str]]:
    """Name, value and note. What is not known is said to be so, lest it be taken for none."""
    wind = f"Up to {briefing.peak_ms:.0f} m/s on the lines, as a 10-minute mean"
    if briefing.highest_member_peak_ms:
        wind += f"; {briefing.highest_member_peak_ms:.0f} in the worst member"
    if briefing.peak_time:
        clock = local(briefing.peak_time, briefing.timezone)
        yield "Peak", f"{clock:%a %H:%M}", f"{clock.day} {clock:%b %Y, %Z}. {wind}"
    elif len(briefing.hours) > 1:
        yield "Peak", f"Hour {briefing.peak_hour}", wind
    else:
        yield "Peak", "Time not known", wind
    if (tripped := briefing.expected_lines_tripped) is None:
        why = "That takes an outage log, and the weather of its years"
        yield "Lines that trip", "Not known", why if briefing.hours else "The warnings say why"
    else:
        yield "Lines that trip, expected", mean(tripped), _SKILL[briefing.trip_finding]
    if briefing.range_basis is None:
        yield "Towers down", "Not known", "No line's towers could be studied"
    else:
        note = f"Median {briefing.towers_lost_median:,}. {_RANGES[briefing.range_basis]}"
        yield "Towers down", towers_range(briefing), note
    if briefing.shed_probability is None:
        yield "Load at risk", "Not known", "No linked grid was studied"
    elif not briefing.shed_probability:
        yield "Load at risk", "None found", f"No trial shed load on grid {briefing.grid_id}"
    else:
        lost_mw = (briefing.peak_shed_mw or 0) / briefing.shed_probability
        yield (
            "Load at risk",
            f"{significant(lost_mw, 2)} MW",
            f"On average if any is lost, which has a chance of {chance(briefing.shed_probability)}"
            f". Expect {significant(briefing.energy_not_served_mwh or 0, 2)} MWh overall",
        )


def _cut(text: str, letters: int) -> str:
    """At the end of a sentence, if that keeps a third of the room."""
    if len(text) <= letters:
        return text
    whole = text[:letters].rpartition(". ")[0]
    return f"{whole}. …" if 3 * len(whole) > letters else f"{text[: letters - 1]}…"


def _byline(briefing: StormBriefing) -> str:
    def stamp(time: Any) -> str:
        return f"{local(time, briefing.timezone):%Y-%m-%d %H:%M %Z}"

    made = briefing.provenance
    parts = [
        made and made.is_trial and "A trial, off the workspace's basis",
        briefing.loaded_at and f"Loaded {stamp(briefing.loaded_at)}",
        briefing.members > 1 and counted(briefing.members, "member"),
        counted(briefing.lines_studied, "line") + " studied",
        made and f"Result {made.result_id} of {stamp(made.computed_at)}",
        made and f"Gridward {made.program_version}",
    ]
    return " · ".join(part for part in parts if part)


def _verdict(briefing: StormBriefing) -> str:
    """Its readers cannot give a design wind. The caveats say that there is none."""
    return _cut(briefing.verdict.rpartition(WITHOUT_DESIGN_WIND)[2], _VERDICT_LETTERS)


def _boxes(briefing: StormBriefing) -> str:
    boxes = (
        f"<div><dt>{name}</dt><dd><b>{escaped(value)}</b></dd>"
        f'<dd class="note">{escaped(_cut(note, _NOTE_LETTERS))}</dd></div>'
        for name, value, note in key_figures(briefing)
    )
    return f'<dl class="figures">{"".join(boxes)}</dl>'


def _row(left: str, right: str) -> str:
    return f'<div class="row"><div>{left}</div><div>{right}</div></div>'


def _picture(title: str, draw: Callable[[], Any], note: str = "") -> str:
    return picture_html(_Small(title, draw, note))


def _map(briefing: StormBriefing) -> str:
    if not briefing.places:
        return "<h3>Where</h3><p>There is no map, because no tower has coordinates.</p>"
    has_track = any(place.feature == "track" for place in briefing.places)
    note = "Blue lines are tracks of the eye." * has_track
    return _picture("Where", partial(charts.storm_map, briefing), note)


def _course(briefing: StormBriefing) -> str:
    if len(briefing.hours) < 2:
        return ""
    title = f"When ({briefing.timezone})" if briefing.peak_time else "When"
    return _picture(title, lambda: charts.course(briefing).properties(**_COURSE_PX))


def _readiness(briefing: StormBriefing) -> str:
    return table_html(readiness_table(briefing)) if briefing.readiness else ""


def _change(briefing: StormBriefing) -> str:
    table = table_html(changes_table(briefing)) if briefing.previous else "<h3>What changed</h3>"
    return f"{table}<p>{prose(_cut(briefing.change, _CHANGE_LETTERS))}</p>"


def _caveats(briefing: StormBriefing) -> str:
    """As many as there is room for: that data are made up, and then the gravest."""
    warnings = sorted(warnings_of(briefing), key=lambda each: each.level)
    made_up = [each for each in warnings if each.label == "synthetic"][:1]
    others = [e for e in warnings if e.label != "synthetic" and e.level is not Level.NOTE]
    room = _ROWS_OF_PROSE - _VERDICT_SCALE * _rows(_verdict(briefing), _VERDICT_SCALE)
    remarks, rest = [], list(warnings)
    for each in (*made_up, *others):
        text = _cut(for_readers(each), _CAVEAT_LETTERS)
        if (room := room - _rows(f"{each.label or ''} {text}") - _GAP_ROWS) < 0:
            break
        remarks.append(Remark(Diagnostic(each.code, text, label=each.label)))
        rest.remove(each)
    grave = sum(each.level is Level.DECISIVE for each in rest)
    more = f", {counted(len(rest), 'further warning')}{f' ({grave} as grave)' * bool(grave)}"
    note = f"The stored result has every line{more * bool(rest)} and the assumptions."
    listed = f"<h3>Read with care</h3>{remarks_html(remarks)}" if remarks else ""
    return f'<div class="caveats">{listed}<p class="note">{note}</p></div>'


def _rows(text: str, scale: float = 1) -> int:
    return len(textwrap.wrap(text, int(_LETTERS_A_ROW / scale)))


def _caution(briefing: StormBriefing) -> str:
    found = admitted([*warnings_of(briefing), *assumptions_of(briefing)])
    return found and f"This briefing rests on {found}."
