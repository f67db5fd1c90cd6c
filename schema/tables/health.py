"""A utility's own figures for the health score. They take the place of the built-in ones."""

from sqlmodel import Field

from gridward.schema.tables.base import Imported

PARTS = {
    "transformer": ("main_unit", "tap_changer"),
    "breaker": ("main_unit",),
    "tower": ("steelwork", "paint", "foundation"),
    "line": ("conductor", "fittings"),
    "cable": ("main_unit",),
    "other": ("main_unit",),
}
"""By family. The first part gives the asset its age."""


class HealthModel(Imported, table=True):
    """Your changes to the lives and failure rates of parts. `health_models` has those in force."""

    __tablename__ = "raw_own_health_models"
    key = ("model", "part")

    model: str
    """Its name: an asset's health_model or class. That of a family is the family's default."""
    part: str
    """main_unit, tap_changer, steelwork, paint, foundation, conductor or fittings."""
    family: str
    """transformer, breaker, tower, line, cable or other. Its default model fills any blank."""
    normal_life_years: float | None = Field(None, ge=1, le=500)
    """The age at which a part reaches a score of 5.5, at a usual site and duty."""
    painted_life_years: float | None = Field(None, ge=1, le=500)
    """The same for a tower's paint, once the tower has been painted."""
    k_percent: float | None = Field(None, ge=0, le=100)
    """K of the failure curve: a year and unit, km of conductor or cable, or tower's fittings."""
    final_percent: float | None = Field(None, ge=0, le=100)
    """The share of failures that end the life of the unit, or of that km."""
    highest_score: float | None = Field(None, ge=0.5, le=15)
    """The part counts up to this score."""
    most_observed: int | None = Field(None, ge=1, le=20)
    """How many factors of observed items combine."""
    most_measured: int | None = Field(None, ge=1, le=20)
    """How many factors of measured items combine."""
    most_combined: int | None = Field(None, ge=1, le=5)
    """How many of the observed, measured, oil, gas and furan factors combine."""


class HealthGrade(Imported, table=True):
    """Your own and changed grades of inspected items. `health_grades` has those in force."""

    __tablename__ = "raw_own_health_grades"
    key = ("family", "item", "grade")

    family: str
    """transformer, breaker, tower, line, cable or other."""
    item: str
    """What is inspected."""
    grade: str
    """The state that it is found in."""
    part: str
    """The part whose score it bears on."""
    method: str = "observed"
    """observed or measured."""
    factor: float = Field(ge=0.5, le=10)
    """Multiplies the score that age gives."""
    cap: float = Field(10.0, ge=0.5, le=10)
    """The score is at most this, unless a collar is higher."""
    collar: float = Field(0.5, ge=0.5, le=10)
    """The score is at least this."""
    other_words: str | None = None
    """Other names of the grade, separated by spaces."""


class HealthLookup(Imported, table=True):
    """Your own bands of site, duty, oil and gases. `health_lookups` has those in force."""

    __tablename__ = "raw_own_health_lookups"
    key = ("lookup", "lower_end")

    lookup: str
    """The name of the look-up table. Its rows are replaced together."""
    lower_end: float
    """The band is from above this, up to and including the next. The first has all below too."""
    value: float = Field(ge=0, le=100)
    """The factor, state or collar in that band."""
