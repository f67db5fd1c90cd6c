"""A substation's energy and peaks."""

from typing import Annotated

from pydantic import Field

from gridward.app.core.options.quantities import Month, Year
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.substations import SubstationEnergy


class Params(StudyParams):
    """Energy, peak and load factor, by year and by calendar month."""

    substation: Annotated[str | None, "All, if none is named."] = Field(default=None, kw_only=False)
    year: Annotated[Year | None, "Only this year."] = None
    month: Annotated[Month | None, "Only this calendar month."] = None


STUDY = Study(Params, SubstationEnergy)
