"""What work saves of the load that lines shed by being down together.

The draws are those of today's fleet. Work spares a part in some of the draws in which it fails,
by one random number each, so that all plans are judged on the same luck.
Work that weakens a part can add no draw, and so adds nothing to the joint shed.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.cost.life_cycle import annuity_factor, outage_per_served
from gridward.engine.fleet.joint_outages import JointOutages
from gridward.engine.plan.jobs import Jobs, alike
from gridward.engine.streams import generator


class _Part(NamedTuple):
    jobs: Ints
    draws: Ints
    """In which it fails today."""
    storm: Ints
    """Of each of those draws, among the part's own."""
    luck: Floats
    hazard: Floats
    """By job, option and storm."""

    def kept(self, plans: Ints) -> Floats:
        """By plan and storm: the share of its failures that remain. A column is one of `jobs`."""
        today = self.hazard[:, 0].sum(axis=0)
        after = np.zeros((len(plans), len(today)))
        for option in np.unique(plans).tolist():
            after += (plans == option).astype(float) @ self.hazard[:, option]
        share = np.divide(np.expm1(-after), np.expm1(-today), 1 + 0 * after, where=today > 0)
        return np.asarray(np.minimum(share, 1))


class Coupling:
    """Money is over the horizon. A state says, by draw and part, what fails under some plan."""

    def __init__(self, outages: JointOutages, jobs: Jobs) -> None:
        self._outages, costs = outages, outages.members[0].costs
        annuity = annuity_factor(years=costs.years, discount_rate=costs.discount_rate)
        self._per_mw = annuity * outage_per_served(costs, 1.0, 0.0)
        number = {line.line_id: index for index, line in enumerate(jobs.lines)}
        self.lines: Ints = np.array([number[name] for name in outages.line_ids])
        self._parts = _parts(outages, jobs, self.lines)
        self._job_parts: list[list[int]] = [[] for _ in range(len(jobs))]
        for index, part in self._parts.items():
            for job in part.jobs.tolist():
                self._job_parts[job].append(index)

    def marginal_load_mw(self) -> Floats:
        """For each of `lines`: the further shed that is spared with each failure, today."""
        outages = self._outages
        added = outages.added_by_each(outages.lines_down(outages.failed)).sum(axis=0)
        return outages.per_failure(outages.draw_per_year * added)

    def state(self, plan: Ints) -> Bools:
        failed = self._outages.failed.copy()
        self.update(failed, plan, list(self._parts))
        return failed

    def parts_of(self, jobs: Ints) -> list[int]:
        return sorted({part for job in jobs.tolist() for part in self._job_parts[job]})

    def update(self, state: Bools, plan: Ints, parts: list[int]) -> None:
        for index in parts:
            part = self._parts[index]
            state[part.draws, index] = part.luck < part.kept(plan[None, part.jobs])[0, part.storm]

    def saved(self, plan: Ints) -> float:
        today, after = (self._further_mw(e).sum() for e in (self._outages.failed, self.state(plan)))
        return float(self._per_mw * self._outages.draw_per_year * (today - after))

    def saved_by_line(self, plan: Ints) -> Floats:
        """For each of `lines`."""
        shares = self._outages.shares
        return self._per_mw * (shares(self._outages.failed) - shares(self.state(plan)))

    def spared(self, index: int, jobs: Ints, plans: Ints) -> Floats:
        """By plan and storm: the share of a part's failures that work on these jobs prevents."""
        part = self._parts[index]
        own = np.zeros((len(plans), len(part.jobs)), np.int64)
        _, ours, theirs = np.intersect1d(part.jobs, jobs, return_indices=True)
        own[:, ours] = plans[:, theirs]
        return 1 - part.kept(own)

    def at_stake(self, index: int, state: Bools) -> Floats:
        """By storm: what it would save if the part never failed, with the others as they are."""
        part = self._parts[index]
        failed, stood = state[part.draws], state[part.draws]
        failed[:, index], stood[:, index] = True, False
        by_draw = self._further_mw(failed) - self._further_mw(stood)
        by_storm: Floats = np.bincount(part.storm, by_draw).astype(float)
        return self._per_mw * self._outages.draw_per_year * by_storm

    def benefits(self, chosen: Ints, jobs: Ints) -> Floats:
        """Of each of these jobs, once those before it are done. They add up to what is saved."""
        plan, state, benefit = (
            np.zeros_like(chosen),
            self._outages.failed.copy(),
            np.zeros(len(jobs)),
        )
        for step, job in enumerate(jobs.tolist()):
            before = plan.copy()
            plan[job] = chosen[job]
            for index in self._job_parts[job]:
                part = self._parts[index]
                kept = part.kept(np.array([before[part.jobs], plan[part.jobs]]))
                benefit[step] += (kept[0] - kept[1]) @ self.at_stake(index, state)
                self.update(state, plan, [index])
        # These are means over each job's own luck, so their sum is a little off the draws' total.
        weight = np.abs(benefit) if benefit.any() else np.ones(len(jobs))
        benefit += (self.saved(chosen) - benefit.sum()) * weight / (weight.sum() or 1)
        return benefit

    def _further_mw(self, failed: Bools) -> Floats:
        return self._outages.further_mw(self._outages.lines_down(failed))


def _parts(outages: JointOutages, jobs: Jobs, lines: Ints) -> dict[int, _Part]:
    """Those that fail in some draw."""
    row_job = np.concatenate(
        [jobs.piece_job[jobs.line_offsets[line] + jobs.tower_piece[line]] for line in lines]
    )
    counts = outages.row_part >= 0
    pairs, pair = np.unique((outages.row_part * len(jobs) + row_job)[counts], return_inverse=True)
    pair_part, pair_job = np.divmod(pairs, len(jobs))
    row_pair = np.full(len(counts), -1)
    row_pair[counts] = pair
    storms, draw_storm = np.unique(outages.draw_storm, return_inverse=True)
    random, parts, cells = generator(0, "joint outages", 1), {}, {}
    for index, own in enumerate(alike(pair_part)):
        if len(draws := np.flatnonzero(outages.failed[:, index])):
            met, storm = np.unique(draw_storm[draws], return_inverse=True)
            luck = (random.permutation(len(draws)) + 0.5) / len(draws)
            hazard = np.zeros((len(own), jobs.allowed.shape[1], len(met)))
            parts[index] = _Part(pair_job[own], draws, storm, luck, hazard)
            cells[index] = np.ix_(own, met)
    for option in [0, *np.flatnonzero(jobs.allowed[pair_job].any(axis=0)).tolist()]:
        plan = option * jobs.allowed[:, option]
        treated = [
            replace(member, line=jobs.treated(line, plan))
            for member, line in zip(outages.members, lines.tolist(), strict=True)
        ]
        by_pair = np.zeros((len(pairs), len(storms)), np.float32)
        for found in outages.storms.hazards(treated, row_pair, storms):
            by_pair[:, np.searchsorted(storms, found.storm)] = found.hazard
        for index, part in parts.items():
            part.hazard[:, option] = by_pair[cells[index]]
    return parts
