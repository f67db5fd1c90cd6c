"""Why a line, a tower or an asset ranks where it does."""

from typing import Literal

from gridward.schema.results.base import Record, Report

Ranking = Literal["storms", "condition"]


class Place(Record):
    headline = ("ranking", "rank", "ranked", "loss_per_year", "loss_ratio", "reason")

    ranking: Ranking
    """That of the fleet's storm risk, or that of asset health."""
    result_id: int
    """The stored result."""
    rank: int
    """1 for the highest."""
    ranked: int
    """How many lines, towers or assets it is among."""
    loss_per_year: float
    """Expected."""
    loss_per_km_year: float | None = None
    """Of a line whose length is known."""
    currency: str
    """Of the losses."""
    loss_ratio: float | None
    """Its loss over that of the average line, tower or asset."""
    reason: str | None
    """The largest effects, in a few words."""


class Effect(Record):
    ranking: Ranking
    """The ranking that it explains."""
    cause: str
    """Wind, strength, length, cascade, consequence, class, age, condition or size."""
    effect: float
    """It multiplies the loss. A ranking's effects multiply to its `loss_ratio`."""
    meaning: str
    """What is compared, with the figures."""


class Why(Report):
    main_table = "effects"

    asset_id: str
    """The line or asset, or a tower as LINE/TOWER."""
    places: list[Place]
    effects: list[Effect]
