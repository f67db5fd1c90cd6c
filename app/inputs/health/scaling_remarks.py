"""What a result must say of its rates' scaling to the outage log."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import special

from gridward.app.core.remarks import by_group
from gridward.app.export.numbers import significant
from gridward.app.inputs.health.spells import Log, tested
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.health.scaling import FEWEST_FAILURES, Scales
from gridward.engine.wording import counted, listed

_FAR = 10
_BY_CHANCE = 0.01  # stricter than usual, since every class is tried


def doubts_by_class(classes: pd.Index, found: Scales, spells: pd.DataFrame) -> list[Diagnostic]:
    spells = spells.assign(failures=spells.failures - spells.outside)
    of_condition = np.bincount(spells.kind, spells.failures, len(classes))
    return by_group(
        {
            name: [
                *_of_scale(found.factor[n], of_condition[n] / found.failures[n]),
                *_of_steepness(spells[spells.kind == n]),
            ]
            if found.is_scaled[n]
            else list(_of_silence(found.failures[n], found.modelled_failures[n]))
            for n, name in enumerate(classes)
        }
    )


def doubts_on_lives(log: Log, modelled: "pd.Series[float]", fix: str) -> list[Diagnostic]:
    """Only too many tell, as a log need not say which failures were final."""
    final = log.failures[log.failures.is_final].merge(log.served).drop_duplicates("asset_id")
    # What is replaced of a line or a cable is a piece of it.
    logged = final.asset_class.value_counts().drop(["line", "cable"], errors="ignore").sort_index()
    return by_group(
        {
            name: [
                Diagnostic(
                    "lives_end_sooner",
                    f"In the log {count:,} units failed for good, where the scores expect "
                    f"{significant(modelled[name])}. So the risk and the need for spares are "
                    "understated.",
                    fix=fix,
                    level=Level.DECISIVE,
                    severity=count,
                )
            ]
            for name, count in zip(map(str, logged.index), logged, strict=True)
            if name in modelled.index
            and count >= FEWEST_FAILURES
            and special.pdtrc(count - 1, modelled[name]) < _BY_CHANCE
        }
    )


def _of_steepness(spells: pd.DataFrame) -> Iterator[Diagnostic]:
    """A scale mends the level of the tables' curve, but not its slope."""
    beyond = tested(spells, against="modelled", confidence=1 - _BY_CHANCE)
    if beyond.finding in ("more", "less"):
        pace, fault = ("faster", "under") if beyond.finding == "more" else ("more slowly", "over")
        yield Diagnostic(
            f"curve_{fault}states",
            f"Logged failures rise {pace} with the score than the tables' do, so the risk of the "
            f"worse assets, and what their renewal gains, is {fault}stated.",
        )


def _of_silence(failures: float, modelled: float) -> Iterator[Diagnostic]:
    if special.pdtr(failures, modelled) < _BY_CHANCE:
        yield Diagnostic(
            "log_far_below_tables",
            f"The log has {counted(failures, 'failure')} where the tables expect "
            f"{significant(modelled)}. That is too few to scale by, so the tables' rates are kept. "
            "If the log does cover these assets, they are too high.",
            severity=modelled,
            values={"failures": failures, "modelled_failures": modelled},
        )


def _of_scale(factor: float, condition_share: float) -> Iterator[Diagnostic]:
    if factor < 1 / _FAR or factor * condition_share > _FAR:
        yield Diagnostic(
            "scale_far_from_tables",
            f"The log has {significant(factor)} times the failures that the tables expect, so it "
            "may count other events than they do. Failures that end a life are scaled alike.",
            fix="Pass {outside_cause} for those that no work prevents, or {unscaled}.",
            level=Level.DECISIVE,
            severity=abs(np.log(factor)),
            values={"scale": factor},
        )


def how_scaled(log: Log, classes: pd.Index, found: Scales, causes: list[str] | None) -> str:
    factors = [
        f"{name} × {significant(found.factor[n])}"
        for n, name in enumerate(classes)
        if found.is_scaled[n]
    ]
    of_causes = f", of the causes {listed(causes)}" if causes else ""
    failures = counted(found.failures[found.is_scaled].sum(), "failure")
    return (
        f"Failure rates are scaled to the {failures} logged from {log.window}{of_causes}: "
        f"{listed(factors, most=12)}. A class with under {FEWEST_FAILURES} keeps the tables' rates."
    )


def how_split(log: Log, scaled: pd.Index) -> str:
    failures = log.of(scaled).failures
    causes = sorted(failures.cause[failures.is_outside].unique())
    fix = "Pass {outside_cause} to name the causes that no work prevents."
    if not causes:
        text = "All logged failures are laid to condition, so renewal is credited with fewer."
        return Diagnostic("no_outside_causes", text, fix=fix)
    share = failures.is_outside.mean()
    return Diagnostic(
        "outside_causes",
        f"{share:.0%} of the logged failures had an outside cause ({listed(causes, most=8)}). "
        "Those come at any score, end no life, and go on after any work. The rest, with those of "
        "unknown cause, are laid to condition.",
        fix=fix,
        values={"share": share},
    )


def why_not_scaled(*, is_wanted: bool) -> str:
    if not is_wanted:
        return "Failure rates are the tables' own, and are not scaled to the outage log."
    return phrase(
        "Failure rates are the tables' own, as no class has $fewest failures on record. With "
        "{command:import outages} they are scaled to yours.",
        fewest=FEWEST_FAILURES,
    )
