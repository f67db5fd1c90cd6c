"""What a result that rests on health scores must say of them."""

import numpy as np
import pandas as pd

from gridward.app.core.remarks import Remarks
from gridward.app.inputs.health.in_service import OUTDATED_YEARS, AssetsInService
from gridward.app.inputs.health.parts import CABLE, LINE, dates_of
from gridward.app.inputs.health.records import NO_SUCH_PART
from gridward.engine.arrays import Bools
from gridward.engine.diagnostics import Level, caveat
from gridward.engine.wording import counted, listed
from gridward.etl.formats.towers.presuming import USUAL_SPAN_M

_NAMED = 5


def remarks_on(assets: AssetsInService) -> Remarks:
    caveats = _of_these(assets, assets.condition.caveats)["caveat"].unique()
    remarks = Remarks(warnings=[caveat(text) for text in sorted(caveats)])
    _on_defaults(assets, remarks)
    _on_records(assets, remarks)
    changes = ", but for your own changes" * assets.condition.tables.are_changed
    remarks.assume(
        f"Health scores follow the 132 kV tables of Ofgem's CNAIM 2.1{changes}. Those were "
        "calibrated on British distribution assets, and are a stand-in at any other voltage or "
        "place. No compliance is claimed.",
        stand_in="health_tables",
    )
    remarks.assume(
        "A refurbishment removes the defects that inspections found before it, and restores the "
        "oil. It changes neither age nor furans, and gassing counts until a later test clears it."
    )
    remarks.assume(f"Ages and scores are those of {assets.as_of:%Y-%m-%d}.")
    return remarks


def _of_these(assets: AssetsInService, records: pd.DataFrame) -> pd.DataFrame:
    """Those of these assets, and of no later date."""
    is_later = dates_of(records, "date") > assets.records_until
    return records[np.isin(records["asset"], assets.rows) & ~is_later]


def _warn(
    remarks: Remarks,
    assets: AssetsInService,
    which: Bools,
    code: str,
    cause: str,
    fix: str,
    level: Level = Level.CAUTION,
) -> None:
    """Names a few. The results' tables flag them all."""
    if len(rows := assets.rows[which]):
        ids = assets.condition.assets["asset_id"].iloc[rows[:_NAMED]].tolist()
        more = f" and {len(rows) - _NAMED:,} more" * (len(rows) > _NAMED)
        some = f"{len(rows):,} of {counted(len(assets), 'asset')} ({listed(ids)}{more})"
        remarks.warn(
            code,
            f"{cause}: {some if len(assets) > 1 else ids[0]}.",
            fix=fix,
            level=level,
            subjects=ids,
            values={"assets": len(rows)},
        )


def _on_defaults(assets: AssetsInService, remarks: Remarks) -> None:
    is_undated = ~assets.is_age_known
    _warn(
        remarks,
        assets,
        is_undated,
        "no_age",
        "Of unknown age, and taken at their class's median, or else at half their normal life",
        "Give them a {column:commissioned} date.",
        Level.DECISIVE if 2 * is_undated.sum() > len(assets) else Level.CAUTION,
    )
    unmodelled = assets.condition.assets["asset_class"].iloc[assets.rows[~assets.has_model]]
    classes = listed(sorted(unmodelled.unique()), most=_NAMED)
    _warn(
        remarks,
        assets,
        ~assets.has_model,
        "no_health_model",
        f"Of a class with no model of health ({classes}), and aged as a breaker is, as a stand-in",
        "Give the class a family with {command:import asset-classes}, or a model of its name with "
        "{command:import health-models}.",
    )
    _warn(
        remarks,
        assets,
        assets.column("is_model_unknown"),
        "unknown_health_model",
        "Naming a model of health that does not exist, and scored by their class's instead",
        "Correct their {column:health_model}, or add it with {command:import health-models}.",
    )
    _warn(
        remarks,
        assets,
        np.isin(assets.column("family"), (LINE, CABLE)) & np.isnan(assets.length_km),
        "no_length",
        f"Of unknown length, and taken at {USUAL_SPAN_M:g} m a tower, or else at 1 km",
        "Give them a {column:length_km}.",
    )


def _on_records(assets: AssetsInService, remarks: Remarks) -> None:
    condition = assets.condition
    _warn(
        remarks,
        assets,
        ~assets.has_records,
        "no_condition_records",
        "With no inspection or oil test that counts, and scored by age, site and duty alone",
        "Add them with {command:import inspections} and {command:import oil-tests}.",
    )
    _warn(
        remarks,
        assets,
        assets.is_outdated,
        "old_condition_records",
        f"Scored on a record that is over {OUTDATED_YEARS} years old",
        "",
    )
    commissioned = dates_of(condition.assets, "commissioned")
    early = [
        records["asset"][dates_of(records, "date") < commissioned[records["asset"].to_numpy()]]
        for records in (condition.inspections, condition.oil_tests)
    ]
    _warn(
        remarks,
        assets,
        np.isin(assets.rows, np.concatenate(early)),
        "records_before_commissioning",
        "With records from before they entered service, which are taken for an earlier unit's",
        "If they are this unit's, correct its {column:commissioned} date.",
    )
    works = _of_these(assets, condition.works)
    stray = works["asset"][works["place"] == NO_SUCH_PART]
    _warn(
        remarks,
        assets,
        np.isin(assets.rows, stray),
        "works_on_no_part",
        "With work on a part that their score does not have, which changes nothing",
        "The view health_models lists the parts. Only towers are painted.",
        Level.NOTE,
    )
    unmatched = _of_these(assets, condition.unmatched)
    if records := len(unmatched):
        # An unread grade of a known item may be the one that condemns the asset.
        is_grave = unmatched["is_item_known"].any() or records > len(condition.inspections)
        kinds = unmatched.drop_duplicates("words").sort_values("words")
        examples = [*kinds.sort_values("is_item_known", ascending=False, kind="stable")["words"]]
        remarks.warn(
            "unknown_grades",
            f"Inspections that do not count, as the tables lack their item or grade: {records:,} "
            f"({listed(examples, most=_NAMED)}).",
            fix="The view health_grades lists those that count. Import them again with "
            "{codes=grade:poor=substantial}, or add yours with {command:import health-grades}.",
            level=Level.DECISIVE if is_grave else Level.CAUTION,
            values={"records": records},
        )
