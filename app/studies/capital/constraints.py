"""From the options of the study to the limits within which the work is chosen."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from gridward.app.core.validation import did_you_mean, unknown
from gridward.app.studies.capital import ACTIONS, Params
from gridward.app.studies.capital.menu import STRENGTHEN, Menu
from gridward.app.studies.capital.rules import jobs_of, work_of
from gridward.engine.arrays import Bools, Ints
from gridward.engine.capital import Exclusions, JobLimit, Portfolio, SetUps
from gridward.engine.errors import InputError
from gridward.engine.wording import listed


class Rule(NamedTuple):
    candidates: Bools
    """Those that it speaks of."""
    options: Bools
    """The work that it names."""


def portfolio_of(menu: Menu, params: Params, kept: Ints) -> Portfolio:
    """`kept` are options that must be chosen."""
    candidate = menu.options.candidate
    if strangers := sorted(set(params.actions or ()) - set(ACTIONS)):
        raise InputError(f'"{strangers[0]}" is not an action. Choose from {", ".join(ACTIONS)}.')
    barred = ~menu.does(params.actions or ACTIONS)
    required = np.zeros(menu.options.candidates, dtype=bool)
    for text in params.must or ():
        rule = _demanded(menu, text)
        required |= rule.candidates
        barred |= rule.candidates[candidate] & ~rule.options
    for text in params.must_not or ():
        barred |= _forbidden(menu, text)
    may_be_chosen = (menu.options.saving > 0) | required[candidate]
    may_be_chosen[kept] = True
    return Portfolio(
        options=menu.options,
        budgets=np.array(params.budgets),
        discount_rate=params.discount_rate,
        required=np.flatnonzero(required),
        barred=np.flatnonzero(barred),
        pinned=kept,
        job_limits=list(_job_limits(menu, params.most_jobs or {})),
        set_ups=_set_ups(menu, params),
        exclusions=_exclusions(menu, may_be_chosen),
        names=menu.candidates.asset_id.tolist(),
    )


def _read(menu: Menu, text: str) -> tuple[str, Bools]:
    """The subject, and the options of anyone that are the named work. An id may hold a "="."""
    subject, work = text.strip(), ""
    if subject not in menu.subjects and "=" in subject:
        subject, _, work = (part.strip() for part in text.rpartition("="))
    if subject not in menu.subjects:
        raise unknown(
            "asset, class, substation or line in this plan called", subject, [*menu.subjects]
        )
    named = work_of(work, first_year=menu.first_year, plan_years=menu.plan_years)
    return subject, menu.does(named.actions) & np.isin(menu.options.year, named.years)


def _demanded(menu: Menu, text: str) -> Rule:
    subject, is_named = _read(menu, text)
    found, options = menu.candidates, menu.options
    is_strengthening = menu.does([STRENGTHEN])
    if is_named.any() and not (is_named & ~is_strengthening).any():
        is_named &= _strengthens(menu, subject)
        candidates = menu.having(is_named)
    else:
        own = found.asset_id == subject
        chosen = own if own.any() else menu.of_kind(subject) | (found.substation_id == subject)
        candidates = chosen.to_numpy() & menu.is_unit
    is_named &= candidates[options.candidate]
    if (lacking := candidates & ~menu.having(is_named)).any() or not candidates.any():
        whom = listed(found.asset_id[lacking].tolist(), most=5) or subject
        raise InputError(
            f'"{text}" cannot be done: no such work is on offer for {whom}. Refurbishing and '
            "painting need a health score that they would improve, and strengthening a line on "
            "which it would pay."
        )
    return Rule(candidates, is_named)


def _forbidden(menu: Menu, text: str) -> Bools:
    subject, is_named = _read(menu, text)
    within = _within(menu, subject)[menu.options.candidate]
    return is_named & (within | _strengthens(menu, subject))


def _within(menu: Menu, subject: str) -> Bools:
    found = menu.candidates
    at = (found[["asset_id", "substation_id", "line_id"]] == subject).any(axis=1)
    within: Bools = (at | menu.of_kind(subject)).to_numpy()
    return within


def _strengthens(menu: Menu, subject: str) -> Bools:
    """The options that strengthen a tower which is the subject, or belongs to it."""
    towers = menu.towers
    hit = (towers.asset_id == subject) | (towers.line_id == subject) | (subject == "tower")
    return menu.does([STRENGTHEN]) & np.isin(menu.options.action, towers.point[hit])


def _job_limits(menu: Menu, most_jobs: Mapping[str, str]) -> Iterator[JobLimit]:
    for crew, text in sorted(most_jobs.items()):
        tasks = (
            np.all([_task(menu, word) for word in task.split() or [task]], axis=0)
            for task in crew.split("+")
        )
        options = np.flatnonzero(np.any(list(tasks), axis=0))
        most = jobs_of(crew, text, plan_years=menu.plan_years)
        yield JobLimit(name=crew, options=options, most=most, jobs=menu.jobs[options])


def _task(menu: Menu, word: str) -> Bools:
    """The options that a word in the name of a crew stands for."""
    if word == "all" or word in ACTIONS:
        return menu.does(ACTIONS if word == "all" else [word])
    if not (of_kind := menu.of_kind(word).to_numpy()).any():
        known = ["all", *ACTIONS, *menu.kinds]
        raise InputError(
            f'No job of this plan is of the kind "{word}".{did_you_mean(word, known)} Choose from '
            f"{listed(known, most=30)}."
        )
    counts: Bools = of_kind[menu.options.candidate]
    return counts


def _set_ups(menu: Menu, params: Params) -> SetUps | None:
    if not (params.substation_setup_cost or params.line_setup_cost):
        return None
    lines, substations = (
        menu.candidates[name].replace("", None) for name in ("line_id", "substation_id")
    )
    (line, line_ids), (substation, substation_ids) = map(pd.factorize, (lines, substations))
    return SetUps(
        site=np.where(line >= 0, len(substation_ids) + line, substation),
        cost=np.repeat(
            [float(params.substation_setup_cost), params.line_setup_cost],
            [len(substation_ids), len(line_ids)],
        ),
    )


def _exclusions(menu: Menu, may_be_chosen: Bools) -> Exclusions:
    """A strengthened tower has no work of its own. Few towers have any that would be chosen."""
    towers = menu.towers[menu.towers.candidate >= 0]
    towers = towers[menu.having(may_be_chosen)[towers.candidate]]
    options = np.flatnonzero(may_be_chosen & menu.does([STRENGTHEN]))
    offered = pd.DataFrame({"option": options, "point": menu.options.action[options]})
    pairs = offered.merge(towers[["point", "candidate"]])
    return Exclusions(option=pairs.option.to_numpy(int), candidate=pairs.candidate.to_numpy(int))
