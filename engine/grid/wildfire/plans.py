"""The ways to meet a fire, each solved to a schedule."""

from typing import Literal, get_args

from gridward.engine.checks import require_between, require_choice
from gridward.engine.grid.network import Network
from gridward.engine.grid.solving import SolveClock
from gridward.engine.grid.thermal.conductor import FEEDER_CONDUCTOR, Conductor
from gridward.engine.grid.wildfire.day import Aim
from gridward.engine.grid.wildfire.fire import Fire, Heating, heating
from gridward.engine.grid.wildfire.planner import Planner
from gridward.engine.grid.wildfire.response import Response
from gridward.engine.grid.wildfire.schedule import WildfireSchedule, schedule_of
from gridward.engine.grid.wildfire.system import System, Terms
from gridward.engine.grid.wildfire.weather import Forecast, Scenarios

Plan = Literal["planned", "unaware", "least-shed", "no-fire"]
PLANS: tuple[Plan, ...] = get_args(Plan)


def outlook(plan: Plan, heat: Heating) -> tuple[Heating, Aim]:
    """What a plan foresees, and what it minimises."""
    foreseen = heat.without_fire() if plan in ("unaware", "no-fire") else heat
    return foreseen, "shed" if plan == "least-shed" else "cost"


def wildfire_dispatch(
    network: Network,
    branch: str,
    forecast: Forecast,
    scenarios: Scenarios | None = None,
    *,
    plan: Plan = "planned",
    fire: Fire | None = None,
    conductor: Conductor = FEEDER_CONDUCTOR,
    terms: Terms | None = None,
    gap: float = 1e-4,
    clock: SolveClock | None = None,
) -> WildfireSchedule:
    """Schedule units, stores and purchases for a day on which a fire approaches a branch.

    `planned` has the least expected net cost, and `least-shed` the least cost of shed load.
    `no-fire` is the best day without the fire. `unaware` follows that until the line overheats,
    and then makes the best of the rest.
    """
    require_choice("The plan", plan, PLANS)
    require_between("The gap", gap, 0, 1)
    scenarios = scenarios or Scenarios.of(forecast)
    index = int(network.branches.indices([branch])[0])
    response = Response(System(network=network, branch=index, terms=terms or Terms()))
    heat = heating(fire or Fire(), conductor, forecast, scenarios)
    planner = Planner(response, forecast, scenarios, clock or SolveClock(), gap)
    foreseen, aim = outlook(plan, heat)
    stage = f"Branch {branch}, {plan}"
    found = first = planner.best(foreseen, aim, stage)
    reached_gap = found.gap
    if plan == "unaware":
        found = planner.surprised(found, heat, stage)
        reached_gap = max(reached_gap, found.gap)
    actual = foreseen if plan == "no-fire" else heat
    return schedule_of(found, reached_gap, response, (forecast, scenarios, actual), first=first)
