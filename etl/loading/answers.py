"""What the user said about a source's last version holds for its next."""

import json
from collections.abc import Mapping
from typing import Any

from gridward.etl.kinds import KINDS
from gridward.etl.loading.sources import Origin, part_of, same_source
from gridward.schema.sql import Row

# They concern the bytes, or the headers, which a new export may well have changed.
ON_THE_LAYOUT = ("encoding", "separator", "sheet", "columns", "decimal")


def earlier_answers(
    known: list[Row], origin: Origin, *, path: str, sha256: str, given: Mapping[str, Any]
) -> dict[str, Any]:
    """The options of the file's source, of those `known`, that the user has not given anew."""
    if not (known := [source for source in known if source["options"]]):
        return {}
    wanted = json.loads(part_of(known[0]["kind"], json.dumps(given)))
    fitting = [source for source in known if json.loads(source["part"]).items() >= wanted.items()]
    if not (source := same_source(fitting, origin, path=path, sha256=sha256)):
        return {}
    others = [each for each in fitting if each["part"] != source["part"]]
    if same_source(others, origin, path=path, sha256=sha256):
        return {}  # it has been several sheets or stations, and nothing says which it is now
    answers = json.loads(source["options"])
    kind = KINDS[source["kind"]]
    if kind.from_stem and not origin.name:  # unless told, a grid or storm is named after its file
        answers.get("values", {}).pop(kind.file_names.get(kind.from_stem, kind.from_stem), None)
    found = {}
    for name, answer in answers.items():
        if isinstance(answer, dict):
            told = {*given.get(name, {})}
            if name in ("columns", "values"):  # either one says where a column comes from
                told = {*given.get("columns", {}), *given.get("values", {})}
            answer = {column: value for column, value in answer.items() if column not in told}
        elif name in given:
            continue
        if answer or answer is False:
            found[name] = answer
    return found


def with_answers(given: Mapping[str, Any], answers: Mapping[str, Any]) -> dict[str, Any]:
    """
    >>> with_answers({"units": {"a": "kV"}}, {"units": {"b": "km"}, "timezone": "UTC"})
    {'units': {'b': 'km', 'a': 'kV'}, 'timezone': 'UTC'}
    """
    return {**given} | {
        name: answer | given.get(name, {}) if isinstance(answer, dict) else answer
        for name, answer in answers.items()
    }


def in_words(answers: Mapping[str, Any]) -> str:
    """
    >>> in_words({"timezone": "UTC", "day_first": True, "units": {"gust_ms": "knots"}})
    'timezone UTC; day first; units gust_ms=knots'
    """

    def worded(answer: Any) -> str:
        if isinstance(answer, dict):
            return ", ".join(f"{name}={worded(value)}" for name, value in answer.items())
        return ", ".join(answer) if isinstance(answer, list) else str(answer)

    return "; ".join(
        ("day first" if answer else "month first")
        if name == "day_first"
        else f"{name} {worded(answer)}"
        for name, answer in answers.items()
    )
