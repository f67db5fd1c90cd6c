"""Uploads of several kinds at once: what each is, all their questions, and one load."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from gridward.app.services.data.importing import store_files
from gridward.app.services.data.mixed import KINDS_OF_A_REGISTER
from gridward.app.ui.escaping import escaped
from gridward.app.ui.importing.answers import Answers, bound
from gridward.app.ui.importing.kinds import TITLES
from gridward.app.ui.importing.outcome import show_outcome
from gridward.app.ui.importing.preview import (
    LARGE_ROWS,
    Preview,
    Trial,
    cause_of,
    preview_of,
    standing_loads,
)
from gridward.app.ui.importing.questions import open_questions, show_questions
from gridward.app.ui.importing.recalling import recall_answers
from gridward.app.ui.importing.review import (
    about_assets,
    refusal_of,
    show_details,
    warnings_of,
)
from gridward.app.ui.importing.uploads import Uploads, load_together
from gridward.app.ui.parts.text import errors_shown, heading, prose, show_warnings
from gridward.app.ui.workspace import current
from gridward.engine.errors import InputError
from gridward.engine.wording import counted, listed
from gridward.etl.formats import wind_grids
from gridward.etl.loading.sorting import LEFT_OUT, Item, as_told, in_parts
from gridward.etl.reading.questions import Question
from gridward.etl.sites import KINDS_READ_AT_SITES
from gridward.schema.results.loads import Import

_CHOICES = {LEFT_OUT: "Leave it out", **TITLES}
_OF_THE_LOAD = ("strict", "replace")


@dataclass(kw_only=True)
class _Part:
    """Files that are read with one set of answers."""

    items: Sequence[Item]
    answers: Answers
    preview: Preview | None = None
    read_for: object = None
    questions: Sequence[Question] = ()

    @property
    def title(self) -> str:
        return _title(self.items)

    def among(self, uploads: Uploads) -> Uploads:
        return uploads.only([path.name for item in self.items for path in item.paths])


@dataclass
class Mixed:
    """What the page remembers between clicks."""

    items: Sequence[Item] = ()
    told: dict[str, str] = field(default_factory=dict)
    parts: dict[tuple[str, ...], _Part] = field(default_factory=dict)
    trial: tuple[object, Trial] | None = None
    readings: int = 0
    loaded: Import | None = None

    @property
    def is_needed(self) -> bool:
        """Otherwise the page for one kind serves, with one set of answers."""
        return len({(item.kinds, item.refusal) for item in self.items}) > 1

    def for_uploads(self, uploads: Uploads) -> "Mixed":
        """A file that is added or mended costs the others none of their answers."""
        names = set(uploads.names)
        kept = {item.name for item in self.items if item.paths[0].name in names}
        return Mixed(
            told={name: kind for name, kind in self.told.items() if name in kept},
            parts={
                key: _Part(items=part.items, answers=part.answers)
                for key, part in self.parts.items()
                if kept.issuperset(key[1:])
            },
        )

    def in_order(self) -> list[_Part]:
        found = []
        told = {item.name: self.told[item.name] for item in self.items if item.name in self.told}
        for items in in_parts(as_told(self.items, told)):
            key = (items[0].kinds[0], *(item.name for item in items))
            answers = Answers(scope=f"{key[0]}/{key[1]}/")
            found.append(self.parts.setdefault(key, _Part(items=items, answers=answers)))
            found[-1].items = items
        return found

    def go_back(self) -> None:
        self.loaded = None


def show_mixed(
    mixed: Mixed, uploads: Uploads, written: Mapping[str, Any], begin_anew: Callable[[], None]
) -> None:
    parts = mixed.in_order()
    if mixed.loaded:
        previews = [part.preview for part in parts if part.preview]
        show_outcome(mixed.loaded, previews, go_back=mixed.go_back, begin_anew=begin_anew)
        return
    top, listing, asking, remarks, details = (st.container() for _ in range(5))
    with listing:
        undecided = _show_items(mixed)
        if written.keys() - _OF_THE_LOAD:
            st.caption("Of “More options”, only the two switches hold for files of several kinds.")
    how = {name: True for name in _OF_THE_LOAD if written.get(name)}
    with asking:
        previews = _read(mixed, parts, uploads)
    for part in parts:
        if (answer := part.answers.given.get(("derive_assets",))) is not None:
            how["derive_assets"] = answer
    has_register = any(preview.kind in KINDS_OF_A_REGISTER for preview in previews)

    def ask(trial: Trial | None) -> int:
        for part, preview in zip(parts, previews, strict=True):
            more = about_assets(preview, part.answers, trial, how, expects_register=has_register)
            part.questions = open_questions(preview, more)
        return undecided + sum(not each.assumed for part in parts for each in part.questions)

    needed = ask(None)
    is_ready = bool(parts) and not needed and all(preview.files for preview in previews)
    with top:
        trial = _tried(mixed, previews, how) if is_ready else None
        ask(trial)
        may_load = is_ready and not (trial and trial.refusal)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.header(prose(_verdict(previews, trial, needed, is_ready)), anchor=False)
            is_pressed = st.button(
                "Load", key="load", type="primary", disabled=not may_load, icon=":material/upload:"
            )
        refusals = [refusal_of(preview, None) for preview in previews]
        for refusal in filter(None, [trial.refusal if trial else "", *refusals]):
            st.error(prose(refusal), icon=":material/error:")
    with asking:
        for part, preview in zip(parts, previews, strict=True):
            title = f"Questions on {escaped(part.title)}"
            show_questions(preview, part.answers, part.questions, under=title)
    with remarks:
        show_warnings(warnings_of(previews, trial))
    with details:
        _show_one_closer(parts, uploads)
    if is_pressed and may_load:
        with top, errors_shown():
            with st.spinner("Loading", show_time=True):
                each = zip((part.among(uploads) for part in parts), previews, strict=True)
                together = [(own, preview.files, preview.place) for own, preview in each]
                mixed.loaded = load_together(current(), together, **how)
            st.rerun()


def _title(items: Sequence[Item]) -> str:
    names = (item.name if item.sheet else path.name for item in items for path in item.paths)
    return listed(list(dict.fromkeys(names)), most=3)


def _show_items(mixed: Mixed) -> int:
    """Returns how many wait for their kind."""
    recognised = in_parts(mixed.items)
    others = [[item] for item in mixed.items if item.kind not in TITLES]
    heading("What each file holds", "They are loaded in the order that they need, all or none.")
    with st.container(border=True):
        return sum(not _show_row(mixed, items) for items in (*others, *recognised))


def _show_row(mixed: Mixed, items: Sequence[Item]) -> str | None:
    first = items[0]
    kind = mixed.told.get(first.name, first.kind)

    def tell(chosen: str | None) -> None:
        for item in items:
            if chosen:
                mixed.told[item.name] = chosen
            else:
                mixed.told.pop(item.name, None)

    about, choice = st.columns(2, vertical_alignment="center")
    with about.container(gap=None):
        st.markdown(":red-badge[Needed] " * (kind is None) + f"**{escaped(_title(items))}**")
        st.caption(prose(_finding(first)))
    choice.selectbox(
        escaped(f"What {first.name} holds"),
        [LEFT_OUT] if first.refusal else list(dict.fromkeys([*first.kinds, *_CHOICES])),
        index=None,
        format_func=_CHOICES.__getitem__,
        placeholder="Remove it, or leave it out" if first.refusal else "What does it hold?",
        label_visibility="collapsed",
        **bound("mixed", (first.name,), kind, tell),
    )
    return kind


def _finding(item: Item) -> str:
    if item.refusal:
        return item.refusal
    if item.twin_of:
        return f"Taken for the same grid as {item.twin_of}. If it is another, rename it."
    if item.kind == LEFT_OUT:
        return "Taken for a description."
    if item.kind:
        return (
            f"Recognised as {item.publisher}." if item.publisher else "Recognised by its content."
        )
    if item.kinds:
        return "It could be " + " or ".join(f"“{TITLES[kind]}”" for kind in item.kinds) + "."
    return "Its headers do not show what it holds."


def _read(mixed: Mixed, parts: Sequence[_Part], uploads: Uploads) -> list[Preview]:
    """Only those whose answers have changed. A weather model's file is cut to the others' sites."""
    others = [part for part in parts if part.items[0].kind not in KINDS_READ_AT_SITES]
    for part in (*others, *(part for part in parts if part not in others)):
        first, own = part.items[0], part.among(uploads)
        kind, sheet = first.kinds[0], {"sheet": first.sheet} if first.sheet else {}
        recall_answers(part.answers, own, kind, sheet, of=part.title)
        options = part.answers.over(sheet)
        options.pop("derive_assets", None)
        is_cut = part not in others and (
            kind != "weather" or first.publisher == wind_grids.FORMAT.name
        )
        beside = [other for other in others if is_cut]
        if part.read_for != (wanted := (options, [other.read_for for other in beside])):
            files = [file for other in beside if other.preview for file in other.preview.files]
            with st.spinner(escaped(f"Reading {part.title}"), show_time=True):
                part.preview = preview_of(
                    own, kind, options, workspace_path=current().path, beside=files
                )
            part.read_for = wanted
            mixed.readings += 1
    return [part.preview for part in parts if part.preview]


def _tried(mixed: Mixed, previews: Sequence[Preview], how: Mapping[str, Any]) -> Trial | None:
    """A dry run takes the store's lock for as long as the load, so a large one is not made."""
    if sum(preview.sound_rows for preview in previews) > LARGE_ROWS:
        return None
    tried_for = (mixed.readings, dict(mixed.told), dict(how), standing_loads())
    if not mixed.trial or mixed.trial[0] != tried_for:
        files = [file for preview in previews for file in preview.files]
        try:
            with st.spinner("Checking against the workspace", show_time=True):
                trial = Trial(report=store_files(current(), files, dry_run=True, **how))
        except InputError as error:
            trial = Trial(refusal=cause_of(error))
        mixed.trial = tried_for, trial
    return mixed.trial[1]


def _verdict(previews: Sequence[Preview], trial: Trial | None, needed: int, is_ready: bool) -> str:
    if needed:
        count = "One question needs" if needed == 1 else f"{needed} questions need"
        return f"{count} an answer before anything is loaded."
    if trial and trial.report:
        return trial.report.verdict
    if trial or not is_ready:
        return "Nothing can be loaded yet."
    return f"Read {counted(sum(preview.sound_rows for preview in previews), 'row')}."


def _show_one_closer(parts: Sequence[_Part], uploads: Uploads) -> None:
    by_title = {part.title: part for part in parts}
    chosen = st.selectbox(
        "Look closer at",
        list(by_title),
        index=None,
        key="closer",
        placeholder="A file's rows, columns, words and settings",
        width=440,
    )
    if (part := by_title.get(chosen or "")) and part.preview:
        show_details(part.preview, part.answers, None, part.among(uploads).names, {})
