"""Why an asset's risk is above or below that of the average asset."""

from gridward.engine.arrays import Floats, Ints
from gridward.engine.ratios import group_means, ratio, step_effect, where_all_known


def asset_effects(
    asset_class: Ints,
    *,
    new_failures_per_year: Floats,
    new_risk_per_year: Floats,
    risk_by_age_per_year: Floats,
    risk_per_year: Floats,
) -> dict[str, Floats]:
    """`risk`, over the average of all, and the effects that multiply to it.

    An asset's risk is built up in steps: its failures when new, their cost, its age, and what was
    found. Each step is set against the same step of its whole class, and the class against all.

    >>> import numpy as np
    >>> alike, worn = np.ones(2), np.array([3.0, 1.0])
    >>> found = asset_effects(
    ...     np.zeros(2, int),
    ...     new_failures_per_year=alike,
    ...     new_risk_per_year=alike,
    ...     risk_by_age_per_year=alike,
    ...     risk_per_year=worn,
    ... )
    >>> found["condition"].tolist(), found["age"].tolist()
    ([1.5, 0.5], [1.0, 1.0])
    """
    average = risk_per_year.mean()
    effects = {
        "class": ratio(group_means(risk_per_year, asset_class), average),
        "age": step_effect(risk_by_age_per_year, new_risk_per_year, asset_class),
        "condition": step_effect(risk_per_year, risk_by_age_per_year, asset_class),
        "size": ratio(new_failures_per_year, group_means(new_failures_per_year, asset_class)),
        "consequence": step_effect(new_risk_per_year, new_failures_per_year, asset_class),
    }
    return {"risk": ratio(risk_per_year, average)} | where_all_known(effects)
