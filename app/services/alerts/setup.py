"""Setting who is told of what. A URL that is given here goes into a file of its own."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Unpack, get_args
from zlib import crc32

from gridward.app.core.alert_settings import RULES, Rules, Thresholds, holds_url
from gridward.app.core.folder import Folder
from gridward.app.core.options.reading import options_of
from gridward.app.core.validation import unknown, validated
from gridward.app.services.alerts.destinations import URL_FOLDER, destinations_of
from gridward.app.services.settings_file import editing
from gridward.engine.errors import InputError
from gridward.engine.wording import counted
from gridward.schema.atomic import replacing
from gridward.schema.errors import StoreError
from gridward.schema.results.alerts import AlertRules, DestinationRow, RuleRow, Topic

_DESTINATIONS = ("alerts", "destinations")
_WAYS = ("url_file", "url_variable")
_NO_THRESHOLD = "No threshold of a forecast is set, so nobody is told of a coming storm."
_NO_FORECASTS = "No source brings tracks or winds, so nobody is told of a coming storm."
_FORECAST_KINDS = {"tracks", "wind-grids", "winds", "grid-winds"}


def alert_rules(workspace: Folder) -> AlertRules:
    """Who is told of what, and the thresholds."""
    stored = workspace._settings()
    section, found = stored.get("alerts", {}), destinations_of(workspace.path, stored)
    values = section | section.get("forecast", {})
    awaits_storms = any("forecast" in to.topics for to in found)
    has_forecasts = any(block["kind"] in _FORECAST_KINDS for block in stored.get("sources", ()))
    lacks = [_NO_THRESHOLD] * (not section.get("forecast")) + [_NO_FORECASTS] * (not has_forecasts)
    return AlertRules(
        verdict=f"Alerts go to {counted(len(found), 'destination')}."
        if found
        else "There is no destination, so alerts are off.",
        warnings=lacks * awaits_storms,
        destinations=[
            DestinationRow(
                destination=to.name,
                topics=list(to.topics),
                attach=to.attach,
                url_in=block.get("url_file") or block["url_variable"],
            )
            for to, block in zip(found, section.get("destinations", ()), strict=True)
        ],
        rules=[
            RuleRow(rule=name, value=values.get(name), meaning=option.help)
            for name, option in RULES.items()
        ],
    )


def set_alert_rules(workspace: Folder, **given: Unpack[Rules]) -> AlertRules:
    """Set thresholds, as in `expected_towers_lost=1`. None takes one away."""
    if strays := sorted(given.keys() - RULES.keys()):
        raise unknown("rule", strays[0], list(RULES))
    values = dict.fromkeys(given) | validated(Rules, given, "The rules")
    of_storms = {name: values.pop(name) for name in options_of(Thresholds) if name in values}
    with editing(workspace) as draft:
        draft.set(("alerts",), values, of="alert rules")
        draft.set(("alerts", "forecast"), of_storms, of="forecast thresholds")
    return alert_rules(workspace)


def set_destination(
    workspace: Folder,
    name: str,
    *,
    url: str | None = None,
    url_file: str | None = None,
    url_variable: str | None = None,
    topics: Sequence[str] | None = None,
    attach: bool | None = None,
) -> AlertRules:
    """Add a destination for alerts, or change what is given of the one that has this name.

    A `url` is kept in a file of the folder `alert-urls`, which only this account can read.
    """
    workspace._require_editor()
    if holds_url([name, url_file, url_variable, topics]):
        raise InputError("A URL is a secret. It cannot stand for a name, a file or a variable.")
    if sum(each is not None for each in (url, url_file, url_variable)) > 1:
        raise InputError("Give the URL, or its file, or its variable: only one of them.")
    if url is not None:
        if not re.fullmatch(r"\w+://[^\r\n]+", url := url.strip()):
            raise InputError("That is no URL. Write one line, as in jsons://HOST/PATH.")
        url_file = _file_of(name)
    where = {"url_file": url_file, "url_variable": url_variable}
    values: dict[str, Any] = dict(where) if url_file or url_variable else {}
    if values and workspace._user:
        _require_prepared(workspace, where, is_typed=url is not None)
    if topics is not None:
        chosen = [topics] if isinstance(topics, str) else list(topics)
        values["topics"] = None if set(chosen) == set(get_args(Topic)) else chosen
    if attach is not None:
        values["attach"] = None if attach else False
    with editing(workspace) as draft:
        names = [block["name"] for block in draft.at(_DESTINATIONS) or ()]
        if name in names:
            draft.set((*_DESTINATIONS, names.index(name)), values, of=f"destination {name}")
        elif url_file or url_variable:
            block = {"name": name} | {k: v for k, v in values.items() if v is not None}
            draft.add(_DESTINATIONS, block, of="destination")
        else:
            raise InputError("A new destination needs its URL.")
        if url is not None:
            draft.check()
            _keep_secret(workspace.path / _file_of(name), url)
            draft.changes[f"URL of {name}"] = {"kept in": url_file}
    return alert_rules(workspace)


def remove_destination(workspace: Folder, name: str) -> AlertRules:
    """Tell it nothing more. The file that holds its URL stays."""
    with editing(workspace) as draft:
        names = [block["name"] for block in draft.at(_DESTINATIONS) or ()]
        if name not in names:
            raise unknown("destination", name, names)
        draft.remove((*_DESTINATIONS, names.index(name)), of="destination")
    return alert_rules(workspace)


def prepared_urls(workspace: Folder) -> list[tuple[str, str]]:
    """The keys and values that name a URL which the server's own account has put in place."""
    blocks = workspace._settings().get("alerts", {}).get("destinations", ())
    named = [(way, block[way]) for block in blocks for way in _WAYS if way in block]
    files = sorted((workspace.path / URL_FOLDER).glob("[!.]*"))
    return list(dict.fromkeys([*named, *(("url_file", f"{URL_FOLDER}/{f.name}") for f in files)]))


def _require_prepared(workspace: Folder, where: dict[str, str | None], *, is_typed: bool) -> None:
    """A URL can make the server call any host, and attach its files. So could an uploaded one."""
    if is_typed or not where.items() & set(prepared_urls(workspace)):
        raise InputError(
            "On a shared server, alerts can go only to a URL that is in place already. Whoever "
            f"runs the server can put one in a file of the workspace's folder {URL_FOLDER}."
        )


def _file_of(name: str) -> str:
    """
    >>> _file_of("../Control room")
    'alert-urls/control-room-b883f333.txt'
    """
    words = "-".join(re.findall("[a-z0-9]+", name.lower()))[:40] or "url"
    return f"{URL_FOLDER}/{words}-{crc32(name.encode(errors='replace')):08x}.txt"


def _keep_secret(path: Path, url: str) -> None:
    def for_owner(name: str, flags: int) -> int:
        return os.open(name, flags, 0o600)

    try:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        with replacing(path) as new, open(new, "x", encoding="utf-8", opener=for_owner) as file:
            file.write(url + "\n")
    except OSError as error:
        raise StoreError(f"Cannot write {path}: {error.strerror}.") from error
