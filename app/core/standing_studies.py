"""The `[[studies]]` of `gridward.toml`, which a refresh runs unasked."""

from collections.abc import Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Annotated, Any, Required

from pydantic import Field
from typing_extensions import TypedDict

from gridward.app.core.options.base import Otherwise
from gridward.app.core.registry import STUDIES, study_named
from gridward.app.core.requests import Request, as_key
from gridward.app.core.study import HOOKS
from gridward.app.core.toml_files import SETTINGS_FILE
from gridward.app.core.validation import did_you_mean, stated, validated
from gridward.engine.diagnostics import neutral
from gridward.engine.errors import InputError

BRIEFING = "storm_briefing"
_FOLDER = "briefings"
_OWN_STORM = {"storm", "start", "end", "peak_ms", "probability"}
_Text = Annotated[str, Field(min_length=1)]


class StudyBlock(TypedDict, total=False):
    """Beside these, a block takes the options of its study."""

    study: Required[Annotated[_Text, "Any study, by its command or its Python name."]]
    forecasts: Annotated[_Text, "Only for storms whose names match this pattern.", Otherwise("*")]
    folder: Annotated[
        _Text,
        "Of a briefing's pages. Each is named after its storm and result, and none is removed.",
        Otherwise(_FOLDER),
    ]


@dataclass(frozen=True, kw_only=True)
class StandingStudy:
    study: str
    options: Mapping[str, Any]
    is_per_forecast: bool = True
    forecasts: str = "*"
    """A pattern for their names."""
    folder: str = _FOLDER
    """For its page, if it has one."""

    @property
    def options_json(self) -> str:
        return as_key(self.options)

    def takes(self, storm: str) -> bool:
        return fnmatchcase(storm, self.forecasts)


def standing_studies(settings: Mapping[str, Any]) -> list[StandingStudy]:
    """Briefings first, as they are waited for. A study of forecasts or a threshold brings one."""
    found = [
        _checked(block, settings["basis"], f"{SETTINGS_FILE}, study {number}")
        for number, block in enumerate(settings.get("studies", ()), start=1)
    ]
    if not any(each.study == BRIEFING and each.is_per_forecast for each in found):
        patterns = [each.forecasts for each in found if each.is_per_forecast]
        if settings.get("alerts", {}).get("forecast"):
            patterns = ["*"]
        found += [
            StandingStudy(study=BRIEFING, options={}, forecasts=pattern)
            for pattern in dict.fromkeys(patterns)
        ]
    return sorted(found, key=lambda each: each.study != BRIEFING)


def _checked(block: Mapping[str, Any], basis: Mapping[str, Any], place: str) -> StandingStudy:
    own = validated(
        StudyBlock, {k: v for k, v in block.items() if k in StudyBlock.__annotations__}, place
    )
    names = {text: name for name, entry in STUDIES.items() for text in (name, entry.command)}
    if (typed := own.pop("study")) not in names:
        hint = did_you_mean(typed, names) or ' Name it by its command, as in "storm briefing".'
        raise InputError(f'{place}: "{typed}" is not a study.{hint}')
    study = study_named(names[typed])
    given = {name: value for name, value in block.items() if name not in StudyBlock.__annotations__}
    try:
        if hook := next((name for name in HOOKS if name in given), None):
            raise InputError(f'"{hook}" is not an option.')
        group = study.params_for(given)
        is_per_forecast = "storm" in group.model_fields and not given.keys() & _OWN_STORM
        Request.of(study, given | ({"storm": "any"} if is_per_forecast else {}), basis)
    except InputError as error:
        fault = neutral(error.diagnostic).removeprefix("Options: ")
        raise InputError(f"{place} ({typed}): {fault}") from None
    if "forecasts" in own and not is_per_forecast:
        raise InputError(f'{place} ({typed}) does not run for each forecast. Remove "forecasts".')
    if "folder" in own and not (is_per_forecast and STUDIES[study.name].page):
        raise InputError(f'{place} ({typed}) writes no page. Remove "folder".')
    return StandingStudy(
        study=study.name, options=stated(group, given), is_per_forecast=is_per_forecast, **own
    )
