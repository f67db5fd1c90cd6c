"""Storing a design's curves as a tower condition, with strategies that strengthen it."""

import dataclasses

import numpy as np

from gridward.app.core.folder import Folder
from gridward.app.core.options.costs import PriceOptions
from gridward.app.core.requests import resolved
from gridward.app.core.results import reading_inputs
from gridward.app.export.numbers import chance
from gridward.app.inputs.prices import Prices
from gridward.app.studies.design import TowerParams, register, strength
from gridward.app.studies.design.description import Description, Sheet
from gridward.app.studies.design.line.work import towers_of
from gridward.app.studies.design.setting import SCREENING, Setting, read
from gridward.app.studies.evidence.fragility.saving import (
    also_changed,
    lines_on_changed_curves,
    remarks_on_towers,
    stored_curves,
)
from gridward.engine.design import fragility
from gridward.engine.design.ice import REFERENCE_DIAMETER_MM
from gridward.engine.errors import InputError
from gridward.engine.line import Curve
from gridward.engine.line.towers import ROLES, Role
from gridward.engine.wording import counted, listed
from gridward.etl.kinds import KINDS
from gridward.etl.loading.edits import find_rows, write_rows
from gridward.schema.results.design import SavedCondition, SavedDesign
from gridward.schema.sql import Connection, Row, fetch_value

_USUAL_RATIOS = (1.25, 1.5)


def save_design(
    workspace: Folder,
    description: Description,
    *,
    name: str | None = None,
    line: str | None = None,
    new_line: str | None = None,
    station: str | None = None,
    replace: bool = False,
) -> SavedDesign:
    """Store a design's curves as a tower condition, and each strengthening as a strategy.

    The towers of `line` get the condition. `new_line` instead lays out a line from the
    description, under `station` or else the description's wind. It is all stored, or none of it.
    Curves that other lines use are changed only with `replace`.
    """
    if line is not None and new_line is not None:
        raise InputError("Name a line of the register or a new line, not both.")
    if station is not None and new_line is None:
        raise InputError("A station is only for a new line. A line of the register keeps its own.")
    given = {"description": description, "line": line, "station": station}
    params = resolved(TowerParams, given, workspace._basis())
    with reading_inputs(workspace) as inputs:
        sources = read(inputs, params)
    setting = Setting.of(sources)
    if new_line is None or station is not None:
        setting = setting.aside()  # no curve rests on the wind
    sheet = setting.sheet
    if not (name := str(name or sheet.values.get("name", "")).strip().lower()):
        raise InputError("The curves need a name. Give one, or put a name in the description.")
    curves = {role: _curve(setting, role) for role in ROLES}
    prices = Prices(resolved(PriceOptions, {}, workspace._basis()))
    variants = _variants(sheet, name, prices)
    unchanged: dict[Role, float | None] = dict.fromkeys(ROLES)
    conditions = [
        SavedCondition(
            condition=condition,
            role=role,
            strength_ratio=ratio,
            median_collapse_wind_ms=curves[role].median_ms * ratio**0.5,
            dispersion=curves[role].dispersion,
            work_price=price,
        )
        for condition, ratio, by_role in [(name, 1.0, unchanged), *variants]
        for role, price in by_role.items()
    ]
    _warn_of_what_is_left_out(setting, is_new_line=new_line is not None)
    changes = {
        "fragility": [row for each in conditions for row in _curve_rows(setting, each, curves)],
        "strategies": [_strategy_row(variant, prices.currency) for variant in variants],
    }
    with workspace._changing() as connection:
        _refuse_borrowed(connection, [each.condition for each in conditions])
        if new_line is not None:
            changes |= _new_line(connection, setting, str(new_line).strip(), name, station)
        elif line is not None:
            standing = find_rows(connection, KINDS["towers"], {"line_id": str(line)})
            changes["towers"] = [
                row | {"condition": name} for row in standing if not row["retired"]
            ]
        before = stored_curves(connection)
        loads = [
            write_rows(connection, KINDS[kind], rows, "edit") for kind, rows in changes.items()
        ]
        own = {tower["line_id"] for tower in changes.get("towers", [])}
        others = [each for each in lines_on_changed_curves(connection, before) if each not in own]
        if others and not replace:
            raise InputError(
                f'Nothing was saved: "{name}" would change curves in use on '
                f"{counted(len(others), 'line')} ({listed(others, most=5)}).",
                fix="Choose another {name}, or pass {replace} to change those too.",
            )
        sheet.warnings.extend(remarks_on_towers(connection, name))
    strategies = [variant for variant, *_ in variants]
    towers = len(changes.get("towers", []))
    load_ids = [load_id for load_id in loads if load_id is not None]
    notes = also_changed(others) + _weak_anchors(sheet, curves)
    return SavedDesign(
        verdict=_verdict(name, strategies, line or new_line, towers, notes, load_ids),
        warnings=[*sheet.warnings],
        condition=name,
        strategies=strategies,
        line_id=line or new_line,
        currency=prices.currency,
        load_ids=load_ids,
        conditions=conditions,
    )


def _curve(setting: Setting, role: Role) -> Curve:
    design, sheet = strength.design_of(setting, role), setting.sheet
    span_m = None
    if sheet.only_one("tower.utilisation", "tower.wind_span_m") == "tower.wind_span_m":
        design.need("design_wind_span_m")
        span_m = None if sheet.given(f"{role}.utilisation") else sheet.get("tower.wind_span_m")
    utilisation = design.utilisation(np.array([span_m], dtype=float))
    if setting.line and (own := setting.line.towers.is_anchor == (role == "anchor")).any():
        real = design.utilisation(setting.line.towers.wind_span_m[own])
        if not np.allclose(real, utilisation, rtol=0.02):
            sheet.warn(
                "one_curve_for_all",
                f"One curve serves all {role} towers, with a utilisation of {utilisation[0]:.2f}. "
                f"Their wind spans give {real.min():.2f} to {real.max():.2f}.",
            )
    median_pa = float(design.collapse_pa(utilisation)[0])
    return fragility.curve_of_pressure(median_pa=median_pa, dispersion=design.wind_dispersion)


def _curve_rows(setting: Setting, saved: SavedCondition, curves: dict[Role, Curve]) -> list[Row]:
    role = ROLES[saved.role == "anchor"]
    rows = fragility.fragility_rows(
        dataclasses.replace(curves[role], median_ms=saved.median_collapse_wind_ms),
        condition=saved.condition,
        role=role,
        diameter_mm=setting.sheet.get("conductor.diameter_mm"),
        conductor_share=strength.design_of(setting, role).get("conductor_share"),
    )
    caveat = f"Its curves come from design data. {SCREENING}"
    return [dataclasses.asdict(row) | {"borrowed": False, "caveat": caveat} for row in rows]


_Variant = tuple[str, float, dict[Role, float | None]]
"""The name of a condition and its strategy, its strength ratio, and its price for each role."""


def _variants(sheet: Sheet, name: str, prices: Prices) -> list[_Variant]:
    wanted = {
        own: (
            sheet.need(f"strengthening.{own}.strength_ratio"),
            sheet.get(f"strengthening.{own}.towers"),
        )
        for own in sheet.names("strengthening")
    } or {f"x{ratio:g}": (ratio, "all") for ratio in _USUAL_RATIOS}
    variants, unpriced = [], []
    for own, (ratio, towers) in wanted.items():
        full_name = f"{name}-{own}".lower()
        by_role: dict[Role, float | None] = {}
        for role in (role for role in ROLES if towers in ("all", role)):
            price = sheet.get(f"strengthening.{own}.{'anchor_' * (role == 'anchor')}price")
            if price is None:
                dearer = ratio ** sheet.get("line.cost_exponent")
                price = round(prices.of(f"{role}_rebuild_price") * dearer)
                unpriced.append(full_name)
            by_role[role] = float(price)
        variants.append((full_name, float(ratio), by_role))
    if unpriced:
        sheet.warn(
            "priced_as_new",
            f"Where {listed(sorted(set(unpriced)))} has no price, it is priced as a new and "
            "stronger tower. Give price and anchor_price under [strengthening.NAME].",
        )
    sheet.warn(
        "strategies_for_all",
        "Every line is offered all strategies, though these suit only towers of this design. Name "
        "the strategies when you compare or plan.",
    )
    return variants


def _strategy_row(variant: _Variant, currency: str) -> Row:
    name, _, prices = variant
    row: Row = {"strategy": name, "currency": currency}
    for role in ROLES:
        row[f"{role}_condition"] = name if role in prices else None
        row[f"{role}_work_cost"] = prices.get(role, 0.0)
    return row


def _warn_of_what_is_left_out(setting: Setting, *, is_new_line: bool) -> None:
    sheet = setting.sheet
    if not sheet.given("conductor.diameter_mm"):
        sheet.warn(
            "reference_diameter",
            f"The curves for ice assume a {REFERENCE_DIAMETER_MM:g} mm conductor. Give diameter_mm "
            "under [conductor]: a thinner one suffers more.",
        )
    if (factor := sheet.get("site.site_factor")) != 1 and not is_new_line:
        lost = f"Curves hold no site factor. Record the {factor:g} on the towers."
        sheet.warn("site_factor_left_out", lost)
    if sheet.given("tower.design_ice_kg_per_m"):
        one = register.laid_out(towers=3, anchor_every=2, site_factor=1)
        icy = strength.tower_limits(setting.aside(), one)[1].risk().max()
        sheet.warn(
            "ice_weight_left_out",
            "The curves cover wind on ice, but not collapse under the weight of ice alone, whose "
            f"annual risk is {chance(float(icy))}. The studies of lines leave that out.",
        )


def _weak_anchors(sheet: Sheet, curves: dict[Role, Curve]) -> str:
    """Warns of them, and gives a sentence for the verdict."""
    if curves["anchor"].median_ms > curves["suspension"].median_ms:
        return ""
    weak = "The saved anchors are no stronger than the suspension towers."
    sheet.warn(
        "weak_anchors",
        f"{weak} Real ones usually are, so too many will fall and let a cascade pass. Give their "
        "design under [anchor].",
    )
    return f" {weak}"


def _refuse_borrowed(connection: Connection, names: list[str]) -> None:
    query = "SELECT min(condition) FROM fragility WHERE borrowed AND list_contains(?, condition)"
    if taken := fetch_value(connection, query, [names]):
        raise InputError(
            f'Nothing was saved: "{taken}" names built-in curves. Choose another name.'
        )


def _new_line(
    connection: Connection, setting: Setting, line_id: str, condition: str, station: str | None
) -> dict[str, list[Row]]:
    sheet = setting.sheet
    if not line_id:
        raise InputError("Give the new line an id.")
    if fetch_value(connection, "SELECT count(*) FROM register WHERE asset_id = ?", [line_id]):
        raise InputError(
            f'Nothing was saved: the register has "{line_id}" already. Name it as a line of the '
            "register, to give its towers the condition."
        )
    changes: dict[str, list[Row]] = {}
    if station is None:
        station, gumbel, source = f"{line_id}-wind", setting.wind.gumbel, setting.wind.source
        if find_rows(connection, KINDS["stations"], {"station_id": station}):
            raise InputError(
                f'Nothing was saved: there is a station "{station}" already. Name it to use it.'
            )
        caveat = f"Its distribution is not from a stored record, but from this: {source}."
        stated = {"gumbel_loc_ms": gumbel.loc_ms, "gumbel_scale_ms": gumbel.scale_ms}
        changes["stations"] = [{"station_id": station, "caveat": caveat} | stated]
    facts = ("voltage_kv", "length_km", "people_served", "load_mw")
    changes["lines"] = [
        {name: sheet.get(f"line.{name}") for name in facts}
        | {"line_id": line_id, "station_id": str(station)}
        | {"caveat": "It is laid out straight, from a description."}
    ]
    towers = towers_of(setting)
    changes["towers"] = [
        {
            "line_id": line_id,
            "tower_id": tower_id,
            "position": float(index + 1),
            "role": ROLES[int(towers.is_anchor[index])],
            "condition": condition,
            "bearing_deg": float(sheet.get("line.bearing_deg")),
            "site_factor": float(towers.site_factor[index]),
        }
        for index, tower_id in enumerate(towers.ids)
    ]
    return changes


def _verdict(
    name: str, ways: list[str], line: str | None, towers: int, notes: str, loads: list[int]
) -> str:
    if not loads:
        return f"Nothing changed: the store has {name} already."
    verdict = f"Saved the tower condition {name}, and strategies to strengthen it: {listed(ways)}."
    if line:
        verdict += f" Line {line} has it on {counted(towers, 'tower')}."
    undone = ", then ".join(f"`gridward undo {load_id}`" for load_id in reversed(loads))
    return f"{verdict}{notes} To take that back: {undone}."
