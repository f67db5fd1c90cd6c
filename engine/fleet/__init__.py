"""Many lines at once: their joint losses, and one storm over them all."""

from gridward.engine.fleet.inputs import Member, Station
from gridward.engine.fleet.results import FleetRisk, FleetStorm
from gridward.engine.fleet.risk import fleet_risk
from gridward.engine.fleet.storm import Readings, fleet_storm

__all__ = ["FleetRisk", "FleetStorm", "Member", "Readings", "Station", "fleet_risk", "fleet_storm"]
