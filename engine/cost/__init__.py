"""What a line's failures cost over its life, and which strategy is cheapest."""

from gridward.engine.cost.inputs import Costs, Strategy
from gridward.engine.cost.results import BestRange, Comparison, LifeCycleCost, StrategyCost

__all__ = ["BestRange", "Comparison", "Costs", "LifeCycleCost", "Strategy", "StrategyCost"]
