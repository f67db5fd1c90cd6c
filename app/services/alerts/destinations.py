"""Where alerts go. Each one's URL is a secret, which is read only to send."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from gridward.app.core.toml_files import toml_text
from gridward.engine.errors import InputError
from gridward.schema.results.alerts import Topic

URL_FOLDER = "alert-urls"
"""In the workspace, and in no backup."""


@dataclass(frozen=True, kw_only=True)
class Destination:
    name: str
    topics: Sequence[Topic]
    attach: bool
    url_variable: str | None
    url_file: Path | None

    @property
    def url_place(self) -> str:
        return str(self.url_file or f"the environment variable {self.url_variable}")

    def url(self) -> str:
        if self.url_file is None:
            text = os.environ.get(self.url_variable or "", "")
        else:
            try:
                text = toml_text(self.url_file)
            except (OSError, InputError, ValueError):  # their words could quote the file
                raise InputError(f"Cannot read {self.url_file} as text in UTF-8.") from None
        if len(lines := text.strip().splitlines()) != 1:
            found = "more than one line" if lines else "nothing"
            raise InputError(f"There is {found} in {self.url_place}. Put one URL there.")
        return lines[0]


def destinations_of(folder: Path, settings: Mapping[str, Any]) -> list[Destination]:
    return [
        Destination(
            name=block["name"],
            topics=tuple(dict.fromkeys(block.get("topics", get_args(Topic)))),
            attach=block.get("attach", True),
            url_variable=block.get("url_variable"),
            url_file=folder / os.path.expanduser(file)  # noqa: PTH111 (as for sources)
            if (file := block.get("url_file"))
            else None,
        )
        for block in settings.get("alerts", {}).get("destinations", ())
    ]
