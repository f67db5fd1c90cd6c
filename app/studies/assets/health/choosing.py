"""The assets that the options ask for."""

import numpy as np

from gridward.app.inputs.health import Condition
from gridward.app.studies.assets.health import Params
from gridward.engine.errors import InputError
from gridward.engine.wording import listed


def chosen(condition: Condition, params: Params) -> tuple[Condition, str]:
    """With the choice in words. A name that occurs nowhere is refused, as it may be a slip."""
    assets, words = condition.assets, []
    if not len(assets):
        raise InputError(
            "The register is empty.",
            fix="Run {command:import assets}, {command:import lines} or {command:import towers}.",
        )
    is_chosen = np.ones(len(assets), bool)
    for noun, column, names in (
        ("class", "asset_class", params.asset_class),
        ("substation", "substation_id", params.substation),
        ("line", "line_id", params.lines),
        ("id", "asset_id", [params.asset] if params.asset else None),
    ):
        if not names:
            continue
        matches = assets[column].isin(names).to_numpy()
        if missing := sorted(set(names) - set(assets[column][matches])):
            known = listed(sorted(set(assets[column].unique()) - {""}), most=6)
            there_are = f" There are {known}." if known else ""
            raise InputError(f'No asset has the {noun} "{missing[0]}".{there_are}')
        is_chosen &= matches
        words.append("|".join(names))
    if not is_chosen.any():
        raise InputError(f"No asset is of all of {listed(words)}. Loosen the filters.")
    return (condition.of(is_chosen), ", ".join(words)) if words else (condition, "all assets")
