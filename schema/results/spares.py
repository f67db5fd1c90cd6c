"""How many spares to hold."""

from datetime import datetime

from gridward.schema.results.base import Record, Result


class SparesGroup(Record):
    headline = (
        "spares_for",
        "units",
        "demand_per_year",
        "lead_time_years",
        "spares",
        "chance_enough",
        "cheapest_spares",
        "cheapest_cost_per_year",
    )

    spares_for: str
    """The like units that share the stock, or the towers' role, or emergency structures."""
    units: int
    """In service."""
    demand_per_year: float
    """Final failures in the coming year, or towers that storms fell in a mean year."""
    demand_from: str
    """given, own (the register's lives), life_fit, health or storms; several are joined by +."""
    lead_time_years: float
    """Until a spare that was used is replaced; for an emergency structure, until it is free."""
    spares: int
    """The least stock that meets the service level."""
    chance_enough: float
    """That this stock covers the demand of a lead time."""
    spares_if_rate_known: int | None
    """The same without the rate's uncertainty; null where none is counted."""
    stock_value: float
    """The price of those spares."""
    cost_per_year: float
    """Of holding them, and of waiting when they run out."""
    cheapest_spares: int
    """The stock with the least such cost."""
    cheapest_chance_enough: float
    """That it covers the demand of a lead time."""
    cheapest_cost_per_year: float
    """Its cost."""
    unit_price: float
    """Of one spare: the mean of the units' prices."""
    waiting_cost_per_day: float
    """Of one failed unit's waiting for a spare."""


class SparesStock(Record):
    spares_for: str
    """The group."""
    spares: int
    """The stock, with those on order."""
    chance_enough: float
    """That it covers the demand of a lead time."""
    mean_wait_days: float | None
    """Of a failed unit for its spare; null if none fails."""
    holding_cost_per_year: float
    """Of the stock."""
    waiting_cost_per_year: float
    """Expected, of the load lost while units wait."""
    cost_per_year: float
    """The two together."""


class Spares(Result):
    """The stock of spares for a service level, and the one that costs least."""

    study = "spares"
    identity = ("scope", "service_level")
    main_table = "groups"
    long_tables = ("stocks",)

    scope: str
    """All assets, or the classes that were named."""
    service_level: float
    """The chance with which a stock is to cover the demand of a lead time."""
    as_of: datetime
    """The day of the ages and scores (UTC)."""
    currency: str
    """Of all prices and costs."""
    spares: int
    """For the service level, of all groups but emergency structures, as in each total."""
    stock_value: float
    """Their price."""
    cost_per_year: float
    """Of holding them, and of waiting when they run out."""
    cheapest_spares: int
    """Of all groups, for the least such cost."""
    cheapest_cost_per_year: float
    """That cost."""
    collapses_per_tower_year: float | None = None
    """How often the wind itself fells a tower, before cascades; null if towers are left out."""
    groups: list[SparesGroup]
    """Each group's two stocks, the most valuable first."""
    stocks: list[SparesStock]
    """Each group's chance and cost for other stocks."""
