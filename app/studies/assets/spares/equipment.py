"""The demand for spares of equipment, which fails one unit at a time."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.inputs.asset_consequences import AssetConsequences
from gridward.app.inputs.asset_lives import StoredLives
from gridward.app.studies.assets.spares import Params
from gridward.app.studies.assets.spares.needs import Need
from gridward.engine.checks import require_at_most
from gridward.engine.diagnostics import Level
from gridward.engine.errors import InputError
from gridward.engine.limits import MOST_SPARES_GROUPS
from gridward.engine.reliability.spares import Demand, failure_demand
from gridward.engine.wording import named
from gridward.etl.failures.columns import attribute_named

_UNLIKE_PRICES = 3


def read_groups(inputs: Inputs, params: Params) -> pd.Series:
    """The name of each unit's group, by its id. Lines, cables and towers are in none."""
    connection = inputs.connection
    names = [name.strip() for several in params.by for name in several.split(",")]
    columns = [attribute_named(connection, name) for name in dict.fromkeys(names) if name != "all"]
    if logged := [column.name for column in columns if column.owner != "register"]:
        raise InputError(
            f'"{logged[0]}" is a column of the outage log, which cannot tell units apart.',
            fix="Pass {by} with a column of the register.",
        )
    values = "".join(f", {column.sql} AS key_{n}" for n, column in enumerate(columns))
    rows = connection.execute(
        f"""SELECT asset_id{values} FROM register
        WHERE coalesce(family, '') NOT IN ('line', 'tower')
            AND ($classes IS NULL OR list_contains($classes, asset_class))""",
        {"classes": params.asset_class},
    ).df()
    rows = rows.set_index("asset_id")
    if not columns:
        return pd.Series("all equipment", rows.index)
    kinds = rows.drop_duplicates()
    require_at_most("The number of groups of like units", len(kinds), MOST_SPARES_GROUPS)
    titles = [column.name for column in columns]
    labels = [" ".join(map(_worded, titles, kind)) for kind in kinds.itertuples(index=False)]
    return rows.merge(kinds.assign(group=labels), how="left")["group"].set_axis(rows.index)


def _worded(column: str, value: Any) -> str:
    if pd.isna(value):
        return f"(no {column})"
    text = f"{value:.10g}" if isinstance(value, float) else str(value)
    if column == "voltage_kv":
        return f"{text} kV"
    return text if column in ("asset_class", "family", "pool") else f"({column} {text})"


def equipment_needs(
    groups: pd.Series,
    stored: StoredLives,
    consequences: AssetConsequences,
    params: Params,
    said: Remarks,
) -> Iterator[Need]:
    lives = stored.lives(stored.history.condition.assets["asset_id"].isin(groups.index).to_numpy())
    if not len(lives.ids):
        return
    costs = consequences.of(lives.ids)
    units = pd.DataFrame(
        {
            "group": groups.reindex(lives.ids).to_numpy(),
            "asset_class": lives.scored.classes,
            "source": lives.source,
            "evidence": lives.evidence,
            "per_year": lives.ahead(1).chance[:, 0],
            "price": costs.new_unit,
            "per_hour": costs.outage_per_hour,
            "lead_time_years": costs.lead_time_years,
        }
    )
    if params.failures_per_year is None:
        said.include(lives)
        said.assume(
            "Equipment fails for good at the rate of the coming year, one unit apart from another. "
            "A class's rate is as uncertain as the number of failures behind it makes it. Its "
            "own lives, and the share of failures that end a life, are taken as certain."
        )
    else:
        units = units.assign(source="given", evidence=math.inf, per_year=params.failures_per_year)
        said.warnings.extend(each for each in lives.warnings if each.code == "caveat")
        said.assume(
            f"Each unit has {params.failures_per_year:g} final failures a year, for certain."
        )
    if params.lead_time_years is not None:
        units["lead_time_years"] = params.lead_time_years
    is_waiting_given = params.waiting_cost_per_day is not None
    said.assumptions.extend(costs.assumptions)
    said.warnings.extend(
        each
        for each in costs.warnings
        if not is_waiting_given or each.code != "stand_in_consequences"
    )
    unlike = []
    for name, own in units.groupby("group"):
        if own["price"].max() > _UNLIKE_PRICES * own["price"].min():
            unlike.append(name)
        yield _need(str(name), own)
    if unlike:
        said.warn(
            "unlike_units",
            f"Prices differ over {_UNLIKE_PRICES} times within {named('group', unlike, most=2)}, "
            "so one spare may not fit all.",
            fix="Pass {by} for each column in which the units must agree.",
            level=Level.CAUTION,
            subjects=unlike,
        )


def _need(name: str, units: pd.DataFrame) -> Need:
    """The units that fail most are those that wait most, and whose spares are ordered."""
    weights = units["per_year"] if units["per_year"].any() else None
    lead_time_years = float(np.average(units["lead_time_years"], weights=weights).round(9))
    rates = units.groupby(["asset_class", "source", "evidence"])["per_year"].sum().reset_index()
    parts = list(map(Demand, rates["per_year"] * lead_time_years, rates["evidence"]))
    per_year = float(rates["per_year"].sum())
    is_uncertain = any(part.shape < math.inf for part in parts)
    known = failure_demand(Demand(per_year * lead_time_years))
    return Need(
        name=name,
        units=len(units),
        per_year=per_year,
        source="+".join(sorted(set(units["source"]))),
        lead_time_years=lead_time_years,
        demand=failure_demand(*parts) if is_uncertain else known,
        demand_if_rate_known=known if is_uncertain else None,
        unit_price=float(units["price"].mean()),
        outage_per_hour=float(np.average(units["per_hour"], weights=weights)),
    )
