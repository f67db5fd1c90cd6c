"""The same import as a command, and as a source for the scheduled refresh."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import streamlit as st
import tomlkit

from gridward.app.core.options.base import OPPOSITES
from gridward.app.ui import navigation
from gridward.app.ui.importing.preview import Preview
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
        "To load new versions on a schedule, add this to `gridward.toml`. The path can be any "
        "file, folder or pattern where they arrive."
    )
    st.code("\n".join(source_block(preview.kind, path, options) for path in sources), "toml")
    navigation.link("upkeep", "Sources and refresh history")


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
    keys = {"name" if name == "source" else name: value for name, value in options.items()}
    settings = tomlkit.inline_table()  # so that its mappings stay on their lines
    settings.update({"kind": kind, "path": path, **keys})
    return "[[sources]]\n" + tomlkit.dumps(dict(settings))
