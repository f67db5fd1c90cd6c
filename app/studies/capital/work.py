"""What to replace, refurbish, paint or strengthen in which year, within yearly budgets."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.inputs.asset_consequences import AssetConsequences
from gridward.app.inputs.asset_lives import Lives, StoredLives, read_lives
from gridward.app.inputs.fleet import NO_LINE
from gridward.app.inputs.health.provisos import provisos
from gridward.app.inputs.health.records import FAMILIES
from gridward.app.studies.capital import Params, tables, wording
from gridward.app.studies.capital.constraints import portfolio_of
from gridward.app.studies.capital.keeping import kept_options, read_kept
from gridward.app.studies.capital.lines import StoredLines, StudiedLines, read_lines, study_lines
from gridward.app.studies.capital.menu import menu_of
from gridward.app.studies.capital.sites import read_sites
from gridward.app.studies.fleet.report import skipped_rows
from gridward.app.studies.idle import lacking
from gridward.engine.arrays import Bools
from gridward.engine.capital import choose_work, follow_rule, saving_with_more
from gridward.engine.diagnostics import Level
from gridward.engine.errors import InputError
from gridward.engine.workers import Workers
from gridward.schema.results.capital import CapitalPlan

_RULES = {"oldest first": "age_years", "worst score first": "score"}


class Stored(NamedTuple):
    lives: StoredLives
    consequences: AssetConsequences
    lines: StoredLines | None
    kept: CapitalPlan | None
    sites: pd.DataFrame


def read(inputs: Inputs, params: Params) -> Stored:
    kept = read_kept(inputs, params)
    has_towers = "tower" in (params.asset_class or ["tower"]) and (
        params.lines or not params.substation
    )
    lines = read_lines(inputs, params) if has_towers and not params.without_storms else None
    lives, consequences = read_lives(inputs, params), AssetConsequences(inputs, params)
    return Stored(lives, consequences, lines, kept, read_sites(inputs))


def compute(stored: Stored, params: Params, run: Run) -> CapitalPlan:
    budgets, stages, said = params.budgets, Workers(run.threads, run.progress), Remarks()
    lives = _in_scope(stored.lives, params)
    costs = stored.consequences.of(lives.ids)
    lines = _studied(stored.lines, params, run, stages.during(0, 0.6), said)
    menu = menu_of(lives, costs, lines, params, stages.during(0.6, 0.8))
    portfolio = portfolio_of(menu, params, kept_options(menu, stored.kept, params, said))
    rivals = {
        name: follow_rule(portfolio, menu.candidates[column].to_numpy(float))
        for name, column in _RULES.items()
    }
    plan = choose_work(portfolio, tolerance=params.gap, starts=list(rivals.values()))
    with_extra = None
    if params.extra_budget:
        with_extra = saving_with_more(
            portfolio, plan, extra=params.extra_budget, tolerance=params.gap
        )
    own = wording.remarks(menu, plan, params)
    own.include(costs, lives, said)
    work = tables.work_list(menu, plan, stored.sites, costs.currency)
    oldest_first, worst_first = (tables.excess(rival, plan) for rival in rivals.values())
    gaps = partial(_gaps, lives, lines)
    return CapitalPlan(
        verdict=wording.verdict(plan, work, params, oldest_first, menu.first_year, gaps)
        + provisos(lives.warnings, "the saving", (row.asset_class for row in work))
        + (lines.sequel if lines else ""),
        warnings=wording.once(own.warnings),
        assumptions=wording.once(own.assumptions),
        name=params.name or "",
        scope=wording.scope(params),
        as_of=lives.scored.as_of.date().isoformat(),
        plan_years=len(budgets),
        currency=costs.currency,
        budget=sum(budgets),
        spend=plan.spend.sum(),
        jobs=len(work),
        total_cost=plan.total_cost,
        cost_without_plan=plan.idle_cost,
        worth=plan.saving if work else 0,
        gain_over_oldest_first=oldest_first,
        gain_over_worst_score_first=worst_first,
        gap=plan.relative_gap,
        years=params.years,
        discount_rate=params.discount_rate,
        by_year=tables.by_year(menu, plan, work, budgets, with_extra),
        work=work,
        spending=tables.spending(work),
        approaches=tables.approaches(menu, plan, rivals),
        candidates=tables.candidates(menu, portfolio, plan, work, params),
        skipped=skipped_rows(lines.skipped) if lines else [],
    )


def _gaps(lives: Lives, lines: StudiedLines | None) -> list[str]:
    gaps, scored = lines.gaps() if lines else [], lives.scored
    if unseen := int(np.count_nonzero(~scored.has_records)):
        whose = lacking(unseen, len(scored), "asset", "inspection or oil test")
        gaps.insert(0, f"{whose}, which leaves only age to go by")
    if not lines and (scored.column("family") == FAMILIES.index("tower")).any():
        gaps.append("the storms that fell towers are left out")
    return gaps


def _studied(
    lines: StoredLines | None, params: Params, run: Run, stage: Workers, said: Remarks
) -> StudiedLines | None:
    """Towers with no wind on record must not keep the other assets from a plan."""
    if not lines:
        return None
    try:
        studied = study_lines(lines, params, run, plan_years=len(params.budgets), workers=stage)
    except InputError as error:
        if error.diagnostic.code != NO_LINE:
            raise
        lead = "Storm risk is left out, so no line is strengthened. "
        said.warnings.append((lead + error.diagnostic).but(level=Level.DECISIVE))
        return None
    said.include(studied.remarks)
    return studied


def _in_scope(stored: StoredLives, params: Params) -> Lives:
    """The named substations and lines together, and of those the named classes."""
    assets = stored.history.condition.assets

    def among(what: str, names: list[str] | None, *columns: Any) -> Bools:
        if not names:
            return np.zeros(len(assets), dtype=bool)
        values = pd.DataFrame(dict(enumerate(map(np.asarray, columns))))
        known = sorted(set(values.to_numpy().ravel()) - {""})
        if strangers := sorted(set(names) - set(known)):
            raise unknown(what, strangers[0], known)
        return np.asarray(values.isin(names).any(axis=1))

    chosen = among("substation with assets", params.substation, assets.substation_id)
    chosen = chosen | among("line", params.lines, assets.line_id)
    chosen |= not (params.substation or params.lines)
    if params.asset_class:
        families = np.array(FAMILIES)[assets.family]
        chosen &= among("class in use", params.asset_class, assets.asset_class, families)
    lives = stored.lives(chosen) if chosen.any() else None
    if lives is None or not len(lives.ids):
        raise InputError(
            f"There is nothing to plan for: of {wording.scope(params)}, none is in service on the "
            "plan's first day.",
            fix="Load some with {command:import assets} or {command:import towers}.",
        )
    return lives
