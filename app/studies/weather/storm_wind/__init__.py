"""One storm's wind at one place."""

import re
from typing import Annotated

from pydantic import BeforeValidator, Field
from pydantic_core import PydanticCustomError

from gridward.app.core.options.base import Flag
from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.storms import StormWindAt

_PLACE = re.compile(r"\s*([-+]?\d+(?:\.\d*)?)\s*[,; ]\s*([-+]?\d+(?:\.\d*)?)\s*", re.ASCII)


def _spelled(place: object) -> str:
    """In one way, so that the same place is the same run.

    >>> _spelled("19.810 85.83"), _spelled((30.5, 271.5))
    ('19.81,85.83', '30.5,-88.5')
    """
    text = ",".join(map(str, place)) if isinstance(place, tuple | list) else str(place)
    found = _PLACE.fullmatch(text)
    if not found or abs(north := float(found[1])) > 90 or abs(east := float(found[2])) > 360:
        raise PydanticCustomError(
            "place",
            '"{text}" is no place. Give degrees north and east, as in 19.81,85.83 or -33.9,151.2',
            {"text": text},
        )
    east = east if abs(east) <= 180 else (east + 180) % 360 - 180
    return ",".join(f"{each:.7f}".rstrip("0").rstrip(".") for each in (north, east))


class Params(StudyParams, FootprintOptions):
    """How hard one storm blows at one place: its peak, by member, and its course in time."""

    storm: Annotated[str, "`gridward storm list` names them."] = Field(kw_only=False)
    at: Annotated[
        str, "Degrees north and east.", BeforeValidator(_spelled), Flag(metavar="LAT,LON")
    ]


STUDY = Study(Params, StormWindAt)
