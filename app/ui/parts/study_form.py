"""A study's form: a few of its options in view, and all the others folded away."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any, get_origin

from gridward.app.core.options.reading import Option, options_of
from gridward.app.export.names import title
from gridward.app.ui import reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.messages import own_labels
from gridward.app.ui.parts.options import field_of, grid, more_options
from gridward.app.ui.parts.study import require
from gridward.app.ui.workspace import current

Keywords = dict[str, Any]


@dataclass(frozen=True)
class Field:
    """What an option's declaration cannot say. Each function gets the fields before it."""

    name: str
    text: str | None = None
    among: Callable[[Keywords], fields.Among] | None = None
    """The names to choose from."""
    is_open: bool = False
    """Whether others may be typed."""
    lacking: tuple[str, str] | None = None
    """If there is nothing to choose: what is missing, and the kind of file that has it."""
    otherwise: str | Callable[[Keywords], str] = ""
    start: float | None = None
    when: Callable[[Keywords], object] | None = None
    is_day: bool = False
    draw: Callable[[], Any] | None = None
    """Takes the place of all the above, and needs no option."""


def _of_the_line(column: str, otherwise: str = "") -> Callable[[Keywords], str]:
    def words(given: Keywords) -> str:
        if (value := known.lines().get(given.get("line", ""), {}).get(column)) is None:
            return otherwise
        return f"{value if isinstance(value, str) else format(value, ',.10g')} (the line's own)"

    return words


def _station_otherwise(given: Keywords) -> str:
    return (
        _of_the_line("station_id", "The nearest")(given) if "line" in given else "Own, or nearest"
    )


def grid_of(given: Keywords) -> str:
    """Where it only prices outages, it may be the basis's."""
    return str(current()._basis().get("grid", "") if given.get("grid") is None else given["grid"])


def _has_cyclones(given: Keywords) -> bool:
    asked = given.get("cyclones")
    return bool(current()._basis().get("cyclones") if asked is None else asked)


def _branches(given: Keywords) -> fields.Among:
    return known.branches(name) if (name := grid_of(given)) else ()


def _units(given: Keywords) -> fields.Among:
    return known.units(name) if (name := grid_of(given)) else ()


def _lines(_: Keywords) -> list[str]:
    return list(known.lines())


_NO_LINES = ("line with towers", "towers")
_USUAL = (
    Field("line", among=_lines, lacking=_NO_LINES),
    Field("lines", among=_lines, lacking=_NO_LINES, otherwise="All"),
    Field(
        "station",
        "Weather station",
        lambda _: known.stations_with_wind(),
        lacking=("wind record", "weather"),
        otherwise=_station_otherwise,
    ),
    Field("cyclones", "Add cyclones"),
    Field("cyclone_archive", "Tracks", lambda _: known.archives(), when=_has_cyclones),
    Field("strategy", "After a strategy", lambda _: known.strategies(), otherwise="As it stands"),
    Field("strategies", among=lambda _: known.strategies(), otherwise="All"),
    Field("people", "People who lose supply", otherwise=_of_the_line("people_served")),
    Field("load_mw", otherwise=_of_the_line("load_mw")),
    Field("grid", among=lambda _: known.grids()),
    Field("storm", among=lambda _: known.storms()),
    Field("layout", "Layout or bus scheme", lambda _: known.layouts_and_schemes()),
    Field("out", "Branches out", _branches, is_open=True),
    Field("also_out", "Branches out as well", _branches, is_open=True, when=grid_of),
    Field("exposed_branches", among=_branches, is_open=True),
    Field("units_out", among=_units, is_open=True),
    Field("substation", among=lambda _: known.substations(), otherwise="All"),
    Field("asset_class", "Classes", lambda _: known.classes_in_use(), otherwise="All"),
)
_USUAL_IF_FOLDED = (
    *("out", "also_out", "exposed_branches", "units_out"),
    *("cyclones", "cyclone_archive", "strategy", "strategies"),
)


def field(name: str, text: str | None = None, **changes: Any) -> Field:
    """The usual field for an option of this name, with a page's changes."""
    usual = next((each for each in _USUAL if each.name == name), Field(name))
    return replace(usual, text=text or usual.text, **changes)


def grid_field(first: str) -> Field:
    """`first` is the example that suits the study best."""
    return field("grid", among=lambda _: known.grids(first))


def named_in(query: str) -> Callable[[Keywords], list[str]]:
    return lambda _: reading.column(query)


def own_options(params: Any) -> list[str]:
    """Those that are needed, or that belong to no group."""
    options = (option for option in options_of(params).values() if option.is_kept)
    return [option.name for option in options if option.is_required or not option.panel]


def form(
    params: Any,
    *shown: str | Field,
    folded: Sequence[str | Field] = (),
    across: int = 4,
    but: Collection[str] = (),
) -> Keywords:
    """`shown` is what a user must choose. `folded` has the fields that the others need, if any."""
    keywords = in_view(params, *shown, across=across)
    wanted = [
        field(each) if isinstance(each, str) else each for each in (*_USUAL_IF_FOLDED, *folded)
    ]
    own, basis = {each.name: each for each in wanted}, current()._basis()

    def draw(option: Option, before: Keywords) -> Any:
        if option.name not in own:
            return field_of(option, basis)
        return _drawn(own[option.name], option, keywords | before)

    return keywords | more_options(params, but=[*keywords, *but], draw=draw)


def in_view(params: Any, *shown: str | Field, across: int = 4) -> Keywords:
    """Ends the page, with the way on, if the workspace has nothing to study."""
    options = options_of(params)
    wanted = [field(each) if isinstance(each, str) else each for each in shown]
    for each in wanted:
        if each.lacking and (options[each.name].is_required or each.otherwise == "All"):
            require(each.among and each.among({}), *each.lacking)
    keywords: Keywords = {}
    for each, place in zip(wanted, grid(len(wanted), across), strict=False):
        with place:
            if each.when and not each.when(keywords):
                keywords[each.name] = None
            elif each.draw:
                keywords[each.name] = each.draw()
            else:
                keywords[each.name] = _drawn(each, options[each.name], keywords)
    return keywords


def _drawn(wanted: Field, option: Option, given: Keywords) -> Any:
    name, text, help = option.name, wanted.text or title(option.name), escaped(option.help) or None
    if wanted.text:
        own_labels()[name] = text
    if wanted.is_day:
        return fields.day(text, name, help=help)
    otherwise = wanted.otherwise(given) if callable(wanted.otherwise) else wanted.otherwise
    if wanted.among is None or option.type not in (str, list[str]):
        return field_of(option, current()._basis(), text, otherwise, wanted.start)
    among, otherwise = wanted.among(given), otherwise or option.otherwise or "None"
    if get_origin(option.type) is list:
        return fields.choices(
            text, name, among, is_open=wanted.is_open, otherwise=otherwise, help=help
        )
    if option.is_required and among:
        return fields.choice(text, name, list(among), help=help)
    return fields.optional_choice(text, name, list(among), otherwise=otherwise, help=help)
