"""Keeping the work of a pinned plan in a new one."""

from collections import defaultdict
from datetime import datetime

import numpy as np

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs.capital_plans import plan_called, plan_title, read_plan, stored_plans
from gridward.app.studies.capital import ACTIONS, Params
from gridward.app.studies.capital.menu import STRENGTHEN, Menu
from gridward.engine.arrays import Ints
from gridward.engine.diagnostics import Level, phrase
from gridward.engine.errors import InputError
from gridward.engine.wording import counted, listed
from gridward.schema.results.capital import CapitalPlan, CapitalWork


def read_kept(inputs: Inputs, params: Params) -> CapitalPlan | None:
    if not params.keep_plan:
        if params.keep_years:
            raise InputError("There is no plan whose years to keep.", fix="Pass {keep_plan}.")
        return None
    plan = plan_called(stored_plans(inputs.connection), params.keep_plan)
    if not plan.is_pinned:
        raise InputError(
            f"The plan to keep, {plan_title(plan)}, is not pinned, so a refresh may remove it.",
            fix=phrase("Run {command:pin $number} first.", number=plan.result_id),
        )
    inputs.spellings["keep_plan"] = str(plan.result_id)  # the name may come to mean another
    return read_plan(inputs.connection, plan)


def kept_options(menu: Menu, plan: CapitalPlan | None, params: Params, said: Remarks) -> Ints:
    """Its work stays in its calendar years."""
    if not plan:
        return np.empty(0, dtype=np.int64)
    shift = datetime.fromisoformat(plan.as_of).year - menu.first_year
    years = params.keep_years or np.inf
    work = [row for row in plan.work if 0 <= row.year + shift < years]
    options, lost = _of_units(menu, [row for row in work if row.action != STRENGTHEN], shift)
    of_lines, unmatched = _of_lines(menu, [row for row in work if row.action == STRENGTHEN], shift)
    if lost := sorted([*lost, *unmatched]):
        said.warn(
            "work_not_kept",
            f"Of the plan to keep, {counted(len(lost), 'job')} could not be kept, as the asset, "
            f"the work or the year is no longer on offer: {listed(lost, most=5)}.",
            level=Level.DECISIVE,
            subjects=lost[:100],
        )
    if past := sum(row.year + shift < 0 for row in plan.work):
        said.warn(
            "kept_work_past",
            f"The plan to keep has {counted(past, 'job')} before {menu.first_year}. Such work "
            "counts as done only if it is on record.",
            fix="{command:import works} records it.",
        )
    said.assume(f"Kept from an earlier plan: {counted(len(work) - len(lost), 'job')}.")
    return np.array([*options, *of_lines], dtype=np.int64)


def _of_units(menu: Menu, work: list[CapitalWork], shift: int) -> tuple[list[int], list[str]]:
    ids, options = menu.candidates.asset_id, menu.options
    wanted = ids.isin({row.asset_id for row in work}).to_numpy() & menu.is_unit
    offered = np.flatnonzero(wanted[options.candidate])
    keys = ids.to_numpy()[options.candidate[offered]], menu.action[offered], options.year[offered]
    by_key = dict(zip(zip(*keys, strict=True), offered.tolist(), strict=True))
    found = {
        row.asset_id: by_key.get((row.asset_id, ACTIONS.index(row.action), row.year + shift))
        for row in work
    }
    lost = [name for name, option in found.items() if option is None]
    return [option for option in found.values() if option is not None], lost


def _of_lines(menu: Menu, work: list[CapitalWork], shift: int) -> tuple[list[int], list[str]]:
    """A line's work is kept whole, by the option that treats just those towers in that way."""
    wanted = {row.asset_id: (row.treatment, row.year + shift) for row in work}
    towers = menu.towers[menu.towers.asset_id.isin(wanted)]
    by_point = defaultdict(list)
    for point, name, treatment in zip(towers.point, towers.asset_id, towers.treatment, strict=True):
        by_point[point].append((name, treatment))
    offered = np.flatnonzero(menu.does([STRENGTHEN]) & np.isin(menu.options.action, list(by_point)))
    found, taken = [], set()
    for option in offered[np.argsort(-menu.jobs[offered], kind="stable")]:
        treated, year = by_point[menu.options.action[option]], menu.options.year[option]
        is_same = all(wanted.get(name) == (treatment, year) for name, treatment in treated)
        candidate = menu.options.candidate[option]
        if is_same and len(treated) == menu.jobs[option] and candidate not in taken:
            found.append(option)
            taken.add(candidate)
            for name, _ in treated:
                del wanted[name]
    return found, list(wanted)
