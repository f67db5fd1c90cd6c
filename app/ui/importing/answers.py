"""What the user has said about the files. Several fields may show and change one answer."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from gridward.etl.reading.questions import Question

Place = tuple[str, ...]
"""The way to an answer in the options, such as ("units", "wind_speed_ms")."""


@dataclass
class Answers:
    given: dict[Place, Any] = field(default_factory=dict)
    asked: dict[Place, Question] = field(default_factory=dict)
    """The reader drops a question once it is answered, but its field must stay."""

    recalled: dict[str, Any] = field(default_factory=dict)
    """Those of the files' last version."""
    recalled_for: tuple[object, ...] = ()
    """The choices by which that version was looked for."""
    scope: str = ""
    """Tells their fields from those of other files on the page."""

    def recall(self, options: Mapping[str, Any], way: Place = ()) -> None:
        """
        >>> (answers := Answers()).recall({"units": {"gust_ms": "knots"}, "timezone": "UTC"})
        >>> answers.given
        {('units', 'gust_ms'): 'knots', ('timezone',): 'UTC'}
        """
        for name, answer in options.items():
            if isinstance(answer, dict):
                self.recall(answer, (*way, name))
            else:
                self.given.setdefault((*way, name), answer)
        self.recalled = dict(options)

    def forget(self) -> None:
        self.given, self.asked, self.recalled = {}, {}, {}

    def over(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """
        >>> Answers({("units", "gust_ms"): "knots"}).over({"units": {"ice_mm": "cm"}})
        {'units': {'ice_mm': 'cm', 'gust_ms': 'knots'}}
        """
        merged = deepcopy(dict(options))
        for (*way, name), answer in self.given.items():
            level = merged
            for step in way:
                level = level.setdefault(step, {})
            level[name] = answer
        return merged

    def give(self, place: Place, answer: Any) -> None:
        """None takes an answer back."""
        if answer is None:
            self.given.pop(place, None)
        else:
            self.given[place] = answer

    def ask(self, still_open: Sequence[Question]) -> None:
        """Earlier questions stay in their order, unless they have gone without an answer."""
        current = {place_of(question): question for question in still_open}
        self.asked = {
            place: question
            for place, question in (self.asked | current).items()
            if place in current or self._settles(question)
        }

    def _settles(self, question: Question) -> bool:
        has_value = question.option == "columns" and ("values", question.column) in self.given
        return has_value or place_of(question) in self.given

    def pick(
        self,
        label: str,
        place: Place,
        among: Mapping[Any, str] | Sequence[str],
        *,
        where: str,
        **look: Any,
    ) -> None:
        """`where` tells apart the fields for one answer."""
        names = dict(among) if isinstance(among, Mapping) else {each: each for each in among}
        if (answer := self.given.get(place)) is not None:
            names.setdefault(answer, str(answer))
        st.selectbox(
            label,
            list(names),
            index=None,
            format_func=lambda value: names.get(value, str(value)),
            **bound(self.scope + where, place, answer, lambda chosen: self.give(place, chosen)),
            **look,
        )

    def pick_several(
        self, label: str, place: Place, among: Sequence[str], *, where: str, **look: Any
    ) -> None:
        chosen = [name for name in self.given.get(place, ()) if name in among]
        field = bound(
            self.scope + where, place, chosen, lambda names: self.give(place, names or None)
        )
        st.multiselect(label, among, select_all=False, **field, **look)

    def write_in(self, label: str, place: Place, *, where: str, **look: Any) -> None:
        def store(text: str | None) -> None:
            self.give(place, (text or "").strip() or None)

        st.text_input(
            label, **bound(self.scope + where, place, self.given.get(place, ""), store), **look
        )


def place_of(question: Question) -> Place:
    return tuple(filter(None, (question.option, question.column)))


def bound(where: str, place: Place, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """The keywords that make a field show a value, and hand on what the user makes of it."""
    key = ":".join((where, *place))
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}
