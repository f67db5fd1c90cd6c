"""Which assets to replace, refurbish, paint or harden, and in which year, within yearly budgets."""

from gridward.engine.capital.choosing import choose_work, follow_rule, saving_with_more
from gridward.engine.capital.plans import CapitalPlan, Reason, Schedule
from gridward.engine.capital.portfolio import (
    NOTHING,
    Exclusions,
    JobLimit,
    Options,
    Portfolio,
    SetUps,
)
from gridward.engine.capital.pricing import REPLACE, Life, Treatment, UnitOptions, price_options

__all__ = [
    "NOTHING",
    "REPLACE",
    "CapitalPlan",
    "Exclusions",
    "JobLimit",
    "Life",
    "Options",
    "Portfolio",
    "Reason",
    "Schedule",
    "SetUps",
    "Treatment",
    "UnitOptions",
    "choose_work",
    "follow_rule",
    "price_options",
    "saving_with_more",
]
