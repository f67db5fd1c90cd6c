"""A substation's components and connections, checked as a whole."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass

from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.substation.components import COMPONENT_KINDS, CommonMode, Component, Figures
from gridward.engine.substation.network import Network
from gridward.engine.units import HOURS_PER_YEAR

_MOST_SWITCHING_PLANS = 256


@dataclass(frozen=True, kw_only=True)
class LayoutProblem:
    component_id: str | None
    """`None` when the fault is the whole layout's."""
    reason: str

    def __str__(self) -> str:
        return self.reason if self.component_id is None else f"{self.component_id}: {self.reason}"


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A layout that can be evaluated: making one refuses all its problems together."""

    name: str
    components: tuple[Component, ...]
    common_modes: tuple[CommonMode, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()
    """Caveats that every result from this layout repeats."""

    def __post_init__(self) -> None:
        if problems := layout_problems(self.components, self.common_modes):
            listed = "".join(f"\n- {problem}" for problem in problems)
            raise InputError(f'The layout "{self.name}" cannot be used:{listed}')


def layout_problems(
    components: Sequence[Component], common_modes: Sequence[CommonMode] = ()
) -> tuple[LayoutProblem, ...]:
    """Everything that stops these components from being a layout."""
    ids = Counter(part.id for part in components)
    kinds = {part.kind for part in components}
    found: list[tuple[str | None, str]] = [
        (None, f'There is no {kind}. Add a component of kind "{kind}".')
        for kind in ("source", "load")
        if kind not in kinds
    ]
    found += [
        (id_, f"the id is used {n} times. Rename the others.") for id_, n in ids.items() if n > 1
    ]
    for part in components:
        reasons = [*_role_problems(part), *_figure_problems(part), *_link_problems(part, ids)]
        found += [(part.id, reason) for reason in reasons]
    for mode in common_modes:
        found += [(mode.id, reason) for reason in _common_mode_problems(mode, components)]

    network = Network(components)
    if "source" in kinds:
        joined = network.reach(network.sources, blocked=0)
        live = network.reach(network.sources, blocked=network.open)
        for index, part in enumerate(components):
            if ids[part.id] > 1:
                continue
            if not joined >> index & 1:
                found.append((part.id, "nothing joins it to a source. Connect or remove it."))
            elif part.kind == "load" and not live >> index & 1:
                found.append((part.id, "every path to it is normally open. Close one."))
    if math.prod(len(group) for group in network.interlocks) > _MOST_SWITCHING_PLANS:
        reason = f"The interlocks allow over {_MOST_SWITCHING_PLANS} ways of switching. Use fewer."
        found.append((None, reason))
    return tuple(LayoutProblem(component_id=id_, reason=reason) for id_, reason in found)


def _role_problems(part: Component) -> Iterator[str]:
    if not part.id.strip():
        yield f"a {part.kind} has no id. Give it one."
    if part.kind not in COMPONENT_KINDS:
        yield f'"{part.kind}" is not a kind. Choose from {", ".join(COMPONENT_KINDS)}.'
    if part.kind in ("source", "load") and (part.normally_open or _is_ever_out(part.figures)):
        yield f"a {part.kind} is never out or open. Put that on a line or breaker beside it."
    if part.load_mw and part.kind != "load":
        yield 'only a load has load_mw. Connect a component of kind "load" to it.'
    if part.figures.stuck_probability and part.kind != "breaker":
        yield "only a breaker can stick. Remove stuck_probability."
    if part.interlock and not part.normally_open:
        yield "an interlock applies only to a normally open component."
    if not all(math.isfinite(place or 0) for place in (part.x, part.y)):
        yield "x and y must be finite, or left empty."


def _is_ever_out(figures: Figures) -> bool:
    return bool(
        figures.failures_per_year
        or figures.temporary_failures_per_year
        or figures.maintenance_per_year
    )


def _figure_problems(part: Component) -> Iterator[str]:
    figures = part.figures
    numbers = {**asdict(figures), "capacity_mw": part.capacity_mw, "load_mw": part.load_mw}
    for name, value in numbers.items():
        if value is not None and not (math.isfinite(value) and value >= 0):
            yield f"{name} must be zero or more, not {value:g}."
    for name in ("stuck_probability", "adverse_weather_share"):
        if (numbers[name] or 0) > 1:
            yield f"{name} cannot exceed 1: give 0.05 for 5%."
    if figures.active_per_year > figures.failures_per_year >= 0:
        yield "active_failures_per_year exceeds failures_per_year, of which it is a part."
    for rate, duration in (
        ("failures_per_year", "repair_hours"),
        ("maintenance_per_year", "maintenance_hours"),
        ("temporary_failures_per_year", "temporary_hours"),
    ):
        if numbers[rate] > 0 and numbers[duration] == 0:
            yield f"it has {rate} but no {duration}. Give both."
        elif numbers[rate] * numbers[duration] >= HOURS_PER_YEAR:
            yield f"{rate} times {duration} is more than a year. Check their units."
    trips = figures.active_per_year > 0 or figures.temporary_failures_per_year > 0
    if figures.switching_hours is None and (trips or part.normally_open):
        yield f"give switching_hours, the time to {'isolate' if trips else 'close'} it."


def _link_problems(part: Component, ids: Counter[str]) -> Iterator[str]:
    for other in part.connects_to:
        if other == part.id:
            yield "it connects to itself. Remove that connection."
        elif other not in ids:
            yield f'it connects to "{other}", which is not in the layout. Add it or correct the id.'


def _common_mode_problems(mode: CommonMode, components: Sequence[Component]) -> Iterator[str]:
    equipment = {part.id for part in components if part.kind not in ("source", "load")}
    for id_ in mode.components:
        if id_ not in equipment:
            yield f'the common mode names "{id_}", which is not equipment in the layout.'
    if len(set(mode.components)) < 2:
        yield "a common mode needs two components or more."
    if not (0 <= mode.events_per_year < math.inf and 0 < mode.duration_hours < math.inf):
        yield "a common mode needs events_per_year of zero or more and duration_hours above zero."
