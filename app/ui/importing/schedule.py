"""The same import as a command, and as a source for the scheduled refresh."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import streamlit as st

from gridward.app.core.options.base import OPPOSITES
from gridward.app.services.settings_file import toml_lines
from gridward.app.ui import navigation
from gridward.app.ui.importing.preview import Preview
from gridward.app.ui.importing.source_form import open_source
from gridward.engine.diagnostics import flag


def show_schedule(preview: Preview, names: Sequence[str], how: Mapping[str, Any]) -> None:
    options = {**preview.options, **how}
    paths = [str(preview.place / name) for name in names]
    st.markdown(
        "Once they are loaded, this command in the workspace's folder reads the same files:"
    )
    st.code(command(preview.kind, paths, options), None, wrap_lines=True)
    sources = [str(preview.place / file.name) for file in preview.files]
    if preview.kind == "grid":
        sources = [str(preview.place)]
    elif not {Path(source).name for source in sources} <= set(names):
        st.caption("A refresh reads file by file. To schedule maps that go together, zip them.")
        sources = [str(preview.place / "maps.zip")]
    st.markdown(
        "To load new versions on a schedule, make them a source. Its path can be any file, folder "
        "or pattern where they arrive. In `gridward.toml` it looks like this:"
    )
    st.code("\n".join(source_block(preview.kind, path, options) for path in sources), "toml")
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Make it a source", icon=":material/schedule:"):
            path = sources[0] if len(sources) == 1 else str(preview.place)
            open_source(None, _block(preview.kind, path, options))
        navigation.link("sources")


def command(kind: str, paths: Sequence[str], options: Mapping[str, Any]) -> str:
    """
    >>> command("outages", ["a b.csv"], {"day_first": False, "codes": {"kind": {"U": "forced"}}})
    "gridward import outages 'a b.csv' --month-first --code kind:U=forced"
    """
    return shlex.join(["gridward", "import", kind, *paths, *_words(options)])


def _words(options: Mapping[str, Any]) -> Iterator[str]:
    for name, value in options.items():
        if isinstance(value, bool):
            yield flag(name) if value else OPPOSITES[name]
            continue
        if name == "codes":
            value = {f"{c}:{word}": code for c in value for word, code in value[c].items()}
        if isinstance(value, dict):
            value = [f"{column}={text}" for column, text in value.items()]
        for text in value if isinstance(value, list) else [value]:
            yield from (flag(name), text)


def source_block(kind: str, path: str, options: Mapping[str, Any]) -> str:
    """
    >>> print(source_block("weather", "in/*.csv", {"units": {"gust_ms": "knots"}}), end="")
    [[sources]]
    kind = "weather"
    path = "in/*.csv"
    units = {gust_ms = "knots"}
    """
    return "[[sources]]\n" + toml_lines(_block(kind, path, options))


def _block(kind: str, path: str, options: Mapping[str, Any]) -> dict[str, Any]:
    keys = {"name" if name == "source" else name: value for name, value in options.items()}
    return {"kind": kind, "path": path, **keys}
