"""Fields for numbers and days, which say under themselves what they cannot read.

They are text fields: Streamlit's own read 2.5M as 2.5, and take half a date for none.
"""

import re
from collections.abc import Callable
from datetime import datetime, time, timedelta
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts.messages import for_pages
from gridward.app.ui.parts.spellings import (
    THOUSANDS_OR_DECIMALS,
    moment_of,
    number_of,
    numbers_of,
    written,
)
from gridward.engine.errors import InputError
from gridward.engine.wording import listed

_Value = TypeVar("_Value")
_UNREAD = "unread_fields"


def number_field(text: str, start: float | None = None, *, whole: bool = False, **look: Any) -> Any:
    """None if it is empty. `look` is for `st.text_input`, and has a `key`."""
    first = "" if start is None else written(start)

    def note_on(typed: str, value: float) -> str:
        return "" if typed == first else _as_read(typed, value)

    return _field(text, first, partial(number_of, whole=whole), note_on, look)


def numbers_field(text: str, **look: Any) -> list[float]:
    return _field(text, "", numbers_of, _as_read, look) or []


def day_field(text: str, start: str = "", *, is_end: bool = False, **look: Any) -> str | None:
    """In ISO's spelling, with a time only if one was typed. An end says which day is the last."""

    def last_day(_: str, end: datetime) -> str:
        has_one = is_end and end.time() == time() and end.toordinal() > 1
        return f"The last day is {(end - timedelta(days=1)).date()}." if has_one else ""

    moment = _field(text, start, moment_of, last_day, {"placeholder": "YYYY-MM-DD"} | look)
    return moment.isoformat().removesuffix("T00:00:00") if moment else None


def moment_field(text: str, start: str = "", **look: Any) -> str | None:
    """A day with its time, as `spelt` gives it. Midnight would be a guess."""

    def read(typed: str) -> datetime:
        moment = moment_of(typed)
        if ":" not in typed:
            raise InputError(f'"{typed}" has no time of day. Write it as 2021-03-04 14:30.')
        return moment

    moment = _field(text, start, read, lambda *_: "", {"placeholder": "YYYY-MM-DD HH:MM"} | look)
    return spelt(moment) if moment else None


def spelt(moment: datetime) -> str:
    whole = moment.isoformat(" ", "seconds")
    return whole if moment.tzinfo else whole.removesuffix(":00")


def forget_unread() -> list[str]:
    """The labels of the fields that could not be read, since this was last asked."""
    return list(st.session_state.pop(_UNREAD, {}).values())


def require_read(unread: list[str] | None = None) -> None:
    """Before the values are used: a field that could not be read must not pass for empty."""
    if labels := forget_unread() if unread is None else unread:
        raise InputError(f"Correct {listed([f'“{label}”' for label in labels])} first.")


def _field(
    text: str,
    start: str,
    read: Callable[[str], _Value],
    note_on: Callable[[str, _Value], str],
    look: dict[str, Any],
) -> _Value | None:
    if st.session_state.get(look["key"], "") is None:  # cleared, with the subject it was of
        st.session_state[look["key"]] = ""
    with st.container(gap="xxsmall"):
        typed = (st.text_input(text, start, autocomplete="off", **look) or "").strip()
        value = read_in_place(text, look["key"], lambda: read(typed) if typed else None)
        if value is not None and (note := note_on(typed, value)):
            _below(look["key"]).caption(note)
        return value


def read_in_place(text: str, key: str, read: Callable[[], _Value]) -> _Value | None:
    """For the field just drawn. To raise would end the form, and empty the fields after it."""
    unread = st.session_state.setdefault(_UNREAD, {})
    unread.pop(key, None)
    try:
        return read()
    except InputError as error:
        unread[key] = text.removesuffix(" \\*").replace("\\", "")
        _below(key).markdown(f":red[:small[:material/error: {escaped(for_pages(error.args[0]))}]]")
        return None


def _below(key: str) -> Any:
    """The style sheet knows it by its key, and keeps the row's fields level."""
    return st.container(key=f"field-note-{key}")


def _as_read(typed: str, value: float | list[float]) -> str:
    """Said of all but plain numbers, in a spelling that is the same in every country."""
    values = value if isinstance(value, list) else [value]
    if "." in typed and THOUSANDS_OR_DECIMALS.fullmatch(typed.lstrip("+-")):
        return f"Read as {values[0]:g}, not {typed.replace('.', '')}"
    is_plain = not typed.strip("0123456789.+- ") and typed.count(".") <= len(values)
    if is_plain and not re.fullmatch(r"\d{1,3}( \d{3})+", typed):  # one number, or several
        return ""
    return "Read as " + "; ".join(f"{each:,.15g}".replace(",", "\u202f") for each in values)
