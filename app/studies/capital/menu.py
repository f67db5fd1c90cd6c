"""All the work on offer, priced: each asset's own, and the strengthening of lines."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from gridward.app.inputs.asset_consequences import AssetCosts
from gridward.app.inputs.asset_lives import Lives
from gridward.app.inputs.health.scored import Action
from gridward.app.studies.capital import ACTIONS, Params
from gridward.app.studies.capital.lines import StudiedLines
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.capital import Life, Options, Treatment, UnitOptions, price_options
from gridward.engine.checks import require_at_most
from gridward.engine.limits import MOST_CAPITAL_OPTIONS
from gridward.engine.workers import Workers

STRENGTHEN = ACTIONS[-1]
LINE_TOWERS = "line_towers"
"""In place of a class, for the towers of a line as one candidate."""
_UNITS_AT_ONCE = 2_000  # their years to the horizon then stay in the processor's cache
_OF_TOWERS = (
    *("asset_id", "line_id", "section", "from_tower_id", "to_tower_id", "treatment"),
    *("price_share", "is_presumed", "latitude", "longitude"),
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Menu:
    options: Options
    """The `action` of an asset's option is its place in `ACTIONS`, and that of a line's a point."""
    candidates: pd.DataFrame
    """The assets in the order of their ids, and then the lines."""
    towers: pd.DataFrame
    """What each `point` strengthens, with the tower's own `candidate`, or -1."""
    first_year: int
    plan_years: int

    @cached_property
    def is_unit(self) -> Bools:
        return np.asarray(self.candidates.asset_class != LINE_TOWERS)

    @cached_property
    def action(self) -> Ints:
        """Each option's place in `ACTIONS`."""
        is_own = self.is_unit[self.options.candidate]
        return np.where(is_own, self.options.action, ACTIONS.index(STRENGTHEN))

    @cached_property
    def jobs(self) -> Floats:
        """The assets that each option works on."""
        jobs, of_lines = np.ones(len(self.action)), self.does([STRENGTHEN])
        jobs[of_lines] = self.towers.point.value_counts()[self.options.action[of_lines]]
        return jobs

    @cached_property
    def kinds(self) -> list[str]:
        units = self.candidates[self.is_unit]
        return sorted({*units.asset_class, *units.family})

    @cached_property
    def subjects(self) -> set[str]:
        """All that a rule can speak of."""
        names = self.candidates[["asset_id", "substation_id", "line_id"]].to_numpy().ravel()
        return {*names, *self.kinds} - {""}

    def does(self, actions: Collection[str]) -> Bools:
        return np.array([action in actions for action in ACTIONS])[self.action]

    def of_kind(self, class_or_family: str) -> "pd.Series[bool]":
        return (self.candidates[["asset_class", "family"]] == class_or_family).any(axis=1)

    def having(self, options: Bools) -> Bools:
        """The candidates that have one of these options."""
        return np.bincount(self.options.candidate[options], minlength=len(self.candidates)) > 0


def menu_of(
    lives: Lives, costs: AssetCosts, lines: StudiedLines | None, params: Params, stage: Workers
) -> Menu:
    plan_years, count = len(params.budgets), len(lives.ids)
    treatable = {
        action: lives.gains_from(action) & np.isfinite(price)
        for action, price in _treatments(costs).items()
    }
    per_year = count + sum(int(units.sum()) for units in treatable.values())
    require_at_most("The number of options", plan_years * per_year, MOST_CAPITAL_OPTIONS)
    parts = []
    for start in range(0, count, _UNITS_AT_ONCE):
        rows = np.arange(start, min(start + _UNITS_AT_ONCE, count))
        parts.append(_priced(rows, lives, costs, treatable, lines, params))
        stage.report((rows[-1] + 1) / count)
    later_year = np.concatenate([part.later_year for part in parts])
    later_action = np.concatenate([part.later_action for part in parts])
    units = _units(lives).assign(later_year=later_year, later_action=later_action)
    offers: list[Options] = [*parts]
    candidates, towers = units, pd.DataFrame(columns=["point", *_OF_TOWERS])
    if lines:
        later_work = np.array(ACTIONS)[later_action].tolist()
        offers.append(of_lines := lines.options(lives.ids.tolist(), later_year, later_work))
        towers, line_ids = lines.towers[towers.columns], [ids[0] for ids in of_lines.line_ids]
        candidates = pd.concat([units, _lines(line_ids, units)], ignore_index=True)
    return Menu(
        options=Options.joined(offers),
        candidates=candidates,
        towers=towers.assign(candidate=pd.Index(units.asset_id).get_indexer(towers.asset_id)),
        first_year=lives.scored.as_of.year,
        plan_years=plan_years,
    )


def _treatments(costs: AssetCosts) -> dict[Action, Floats]:
    """Their prices, in the order of `ACTIONS`."""
    return {"refurbish": costs.refurbishing, "paint": costs.painting}


def _priced(
    rows: Ints,
    lives: Lives,
    costs: AssetCosts,
    treatable: dict[Action, Bools],
    lines: StudiedLines | None,
    params: Params,
) -> UnitOptions:
    horizon = params.years

    def life_of(among: Ints, action: Action | None = None) -> Callable[[int], Life]:
        """From a year on, with the work done then."""
        own = lives.take(among)
        has_towers = (own.scored.families == "tower").any()
        # Refurbishing removes defects and not age, so its year does not change what follows.
        mended = own.ahead(horizon, after=action) if action == "refurbish" else None

        def life(year: int) -> Life:
            if mended:
                chance, defects = (each[:, year:] for each in mended)
            else:
                chance, defects = own.ahead(horizon - year, after=action, in_years=year)
            running = defects * costs.defect[among, None]
            if lines and has_towers:  # they bear the storm loss that their corrosion adds
                running += lines.tower_loss(own.ids.tolist(), action, year)[:, year:]
            return Life(failure_chance=chance, defect_cost=running)

        return life

    treatments = []
    for action, price in _treatments(costs).items():
        among = rows[units := np.flatnonzero(treatable[action][rows])]
        treatments.append(Treatment(units=units, price=price[among], life=life_of(among, action)))
    return price_options(
        now=life_of(rows)(0),
        new=life_of(rows, "replace")(0),
        replacement_cost=costs.new_unit[rows],
        consequence=costs.final_failure[rows],
        treatments=treatments,
        plan_years=len(params.budgets),
        horizon_years=horizon,
        discount_rate=params.discount_rate,
    )


def _units(lives: Lives) -> pd.DataFrame:
    scored = lives.scored
    return pd.DataFrame(
        {
            "asset_id": scored.ids,
            "asset_class": scored.classes,
            "family": scored.families,
            "substation_id": scored.substation_ids,
            "line_id": scored.line_ids,
            "age_years": scored.age_years,
            "is_age_known": scored.is_age_known,
            "score": scored.score,
            "life_from": lives.source,
        }
    )


def _lines(line_ids: list[str], units: pd.DataFrame) -> pd.DataFrame:
    """For the rules of thumb, a line is as old and as worn as the worst of its towers."""
    towers = units[units.family == "tower"].groupby("line_id")
    worst = towers[["age_years", "score"]].max().reindex(line_ids).reset_index()
    return worst.assign(
        asset_id=line_ids,
        asset_class=LINE_TOWERS,
        family="tower",
        substation_id="",
        is_age_known=towers.is_age_known.all().reindex(line_ids, fill_value=False).to_numpy(),
        life_from="storms",
    )
