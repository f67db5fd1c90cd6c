"""Which towers of a fleet to strengthen, and how, within a budget."""

from gridward.engine.plan.planning import Planner
from gridward.engine.plan.results import LinePlan, Outcome, Plan, Work

__all__ = ["LinePlan", "Outcome", "Plan", "Planner", "Work"]
