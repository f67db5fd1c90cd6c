"""The options of a grid's risk index and of its islanding."""

import re
from collections.abc import Iterable
from typing import Annotated, Literal

from annotated_types import Le, Lt
from typing_extensions import TypedDict

from gridward.app.core.options.grid_shed import SupplyOptions
from gridward.app.core.options.grid_wind import GridWindOptions
from gridward.app.core.options.quantities import Factor, Fraction, Power, Share
from gridward.app.core.options.seed import Seed
from gridward.engine import limits
from gridward.engine.errors import InputError

_PAIR = re.compile(r"\s*([^=]+?)\s*=([^,=]*)(?:,|$)")


class PresentOptions(SupplyOptions, total=False):
    """The grid as it stands"""

    out: Annotated[list[str], "Branches that are already out, as in 21,22 (none)."]
    hourly_load: Annotated[
        Literal["profile", "constant"],
        "Whether a storm's load follows the grid's profile (only where its wind does).",
    ]
    hour: Annotated[
        int,
        "Study only this hour of the storm, counted from 0 (every hour).",
        Lt(limits.MOST_STORM_HOURS),
    ]


class ScenarioOptions(TypedDict, total=False):
    """Scenarios"""

    method: Annotated[
        Literal["auto", "exact", "sampled", "reduced"],
        "auto is exact for few scenarios, and else sampled. reduced is quick but biased (auto).",
    ]
    vulnerable_above: Annotated[Fraction, "A branch may fail if its chance is above this (0.01)."]
    exact_up_to: Annotated[
        int, "auto solves every scenario if there are at most so many (4096).", Le(10**9)
    ]
    samples: Annotated[
        int, "The size of the Latin hypercube (1000).", Le(limits.MOST_INDEX_SAMPLES)
    ]
    reduce_to: Annotated[
        int, "The scenarios that the reduced method keeps (100).", Le(limits.MOST_INDEX_SAMPLES)
    ]
    reduce_by: Annotated[
        Literal["euclidean", "cityblock"], "The distance between scenarios for that (euclidean)."
    ]
    cut_off: Annotated[Fraction, "Count only scenarios likelier than this, such as 0.01 (all)."]
    seed: Seed


class BackTestOptions(TypedDict, total=False):
    """Regions and back-test"""

    shed_by: Annotated[
        Literal["region", "grid"],
        "Placing the shed by region takes up to ten times as long (region, up to 500 buses).",
    ]
    back_test: Annotated[bool, "Simulate storms, and compare each index with the shed after it."]
    trials: Annotated[int, "The storms to simulate (10).", Le(limits.MOST_INDEX_TRIALS)]


class OverloadOptions(TypedDict, total=False):
    """Cascade and split; the defaults are stand-ins"""

    power_flow: Annotated[
        Literal["dc", "ac"], "ac also finds collapses, and takes ten times as long (dc)."
    ]
    unit_voltage_pu: Annotated[float, "The voltage that units hold under AC flow (1).", Le(1.2)]
    collapse: Annotated[
        Literal["island", "grid"], "What is lost if an island's AC flow has no solution (island)."
    ]
    deficit: Annotated[
        Literal["headroom", "shed"],
        "An island that lacks power draws on its units' headroom, or sheds at once (headroom).",
    ]
    short_term_factor: Annotated[Factor, "A branch trips above this times its rating (1.2)."]
    max_rounds: Annotated[
        int, "A longer cascade loses the whole demand (20).", Le(limits.MOST_CASCADE_ROUNDS)
    ]
    stored_dispatch: Annotated[bool, "Start from the units' stored outputs, not the cheapest."]
    min_quality: Annotated[Share, "The share of fenced buses that must be vulnerable (2/3)."]
    linkage: Annotated[
        Literal["average", "single", "complete"], "By which the split clusters buses (average)."
    ]
    min_weight_mw: Annotated[Power, "The weight of a branch that carries nothing (1e-6)."]


class ThresholdOptions(TypedDict, total=False):
    """When to split"""

    threshold_mwh: Annotated[
        float, "Split above this index (split if it lowers the shed).", Le(10**12)
    ]
    calibrate: Annotated[bool, "Find the threshold by simulating the storm with both choices."]
    trials: Annotated[int, "The storms to simulate for that (20).", Le(limits.MOST_INDEX_TRIALS)]


class GridSriOptions(PresentOptions, ScenarioOptions, BackTestOptions, GridWindOptions):
    pass


class GridIslandOptions(
    PresentOptions, ThresholdOptions, OverloadOptions, ScenarioOptions, GridWindOptions
):
    pass


def numbers_by_id(what: str, texts: Iterable[str] | None) -> dict[str, float] | None:
    """
    >>> numbers_by_id("Probability", ["a=0.2, b=0.1", "c=1"])
    {'a': 0.2, 'b': 0.1, 'c': 1.0}
    """
    found: dict[str, float] = {}
    for text in texts or ():
        fault = InputError(f'{what}: write ID=NUMBER, as in 21=0.1,22=0.25, not "{text}".')
        if _PAIR.sub("", text).strip():
            raise fault
        for name, number in _PAIR.findall(text):
            if name in found:
                raise InputError(f"{what}: {name} is given twice. Give it once.")
            try:
                found[name] = float(number)
            except ValueError:
                raise fault from None
    return found or None
