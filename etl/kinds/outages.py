"""Import kinds for outages, interruptions, lifetimes and priors."""

from dataclasses import replace

from gridward.etl.kinds.base import Habits, Kind, Rule
from gridward.etl.kinds.register import ASSET_SYNONYMS, ASSETS
from gridward.etl.reading.columns import Column
from gridward.schema.tables.interruptions import Interruption
from gridward.schema.tables.outages import Disturbance, Lifetime, OutageRecord, Prior

UNKNOWN_ASSET = "unknown asset: import it, or have the import add it"

_TIMES = {
    "start_time": ("start time", "start date", "started", "begin", "from", "out", "outage start"),
    "end_time": (
        "end time",
        "end date",
        "ended",
        "finish",
        "to",
        "restored",
        "outage end",
        "in datetime",
    ),
}
_STILL_OUT = dict.fromkeys(("still out", "still open", "ongoing", "open", "not restored"), "")
_FILE_NAMES = {"start_time": "start", "end_time": "end"}
_ENDS_AFTER_START = Rule(
    column="end_time", broken_when="end_time < start_time", reason="it ends before it starts"
)
_DURATION = Column(
    name="duration_hours",
    type="number",
    help="How long it lasted, in place of its end.",
    minimum=0,
    maximum=1e6,
    code_synonyms=_STILL_OUT,
    dispensable_beside=("end",),
)


def _not_in_the_future(unless: str = "false") -> tuple[Rule, ...]:
    """An end that is mistyped as far ahead would swallow every later outage of its asset."""
    return tuple(
        Rule(
            column=column,
            broken_when=f"{column} >= current_date + INTERVAL 1 DAY AND NOT ({unless})",
            reason="it is after today, which only planned work can be",
        )
        for column in _TIMES
    )


ABOUT_THE_ASSET = tuple(name for name in ASSET_SYNONYMS if name != "asset_id")
"""What a log may say of its assets, for when they are derived from it."""


def _asset_is(condition: str) -> str:
    return f"EXISTS (FROM looked_up WHERE looked_up.asset_id = incoming.asset_id AND {condition})"


OUTAGES = Kind(
    name="outages",
    table=OutageRecord,
    file_names=_FILE_NAMES,
    synonyms=_TIMES
    | {
        "asset_id": (*ASSET_SYNONYMS["asset_id"], "line", "line id"),
        "outage_id": ("id", "outage", "outage number", "ticket"),
        "kind": ("outage type", "outage kind", "type"),
        "cause": ("reason", "cause code"),
        "comments": ("comment", "notes", "remarks", "description"),
        "is_terminal_fault": ("terminal fault", "terminal"),
    },
    codes={
        "kind": {
            "forced": ("auto", "automatic", "unplanned", "unscheduled", "fault", "failure", "f"),
            "planned": ("plan", "scheduled", "maintenance", "p"),
        }
    },
    by_own_name=("end_unknown",),
    habits={"end_time": Habits(words=_STILL_OUT)},
    dispensable=(
        *("cause", "nature", "detection", "effect", "ambient_conditions", "extra_repair_work"),
        *("repair_hours", "labour_hours", "comments"),
    ),
    made=("record_id",),
    identity=("asset_id", "start_time"),
    blank_yields=("end_time",),  # an older export lists as open what has since ended
    more_columns=(
        _DURATION,
        *(
            replace(column, required=False, synonyms=ASSET_SYNONYMS[column.name])
            for column in ASSETS.columns
            if column.name in ABOUT_THE_ASSET
        ),
    ),
    looks_up="""SELECT asset_id, commissioned, retired
        FROM register SEMI JOIN incoming USING (asset_id)""",
    rules=(
        *_not_in_the_future(unless="kind = 'planned'"),
        _ENDS_AFTER_START,
        Rule(
            column="asset_id",
            broken_when=f"NOT {_asset_is('true')}",
            reason=UNKNOWN_ASSET,
        ),
        Rule(
            column="start_time",
            broken_when=_asset_is("start_time < commissioned"),
            reason="it starts before the asset was commissioned",
        ),
        Rule(
            column="start_time",
            broken_when=_asset_is("start_time >= retired"),
            reason="it starts after the asset was retired",
        ),
    ),
)

INTERRUPTIONS = Kind(
    name="interruptions",
    table=Interruption,
    file_names=_FILE_NAMES,
    synonyms={name: OUTAGES.synonyms[name] for name in (*_TIMES, "outage_id", "kind", "cause")}
    | {
        "point_id": ("point", "delivery point", "point of delivery", "supply point", "pod"),
        "customers": ("customers affected", "customers interrupted", "customers out"),
        "energy_mwh": ("ens", "energy not supplied", "energy not served", "unserved energy"),
        "load_mw": ("mw", "load lost", "load interrupted", "demand lost", "power"),
    },
    codes=OUTAGES.codes,
    habits=OUTAGES.habits,
    dispensable=("cause",),
    made=("record_id",),
    identity=("point_id", "start_time"),
    blank_yields=("end_time",),
    more_columns=(_DURATION,),
    rules=(*_not_in_the_future(unless="kind = 'planned'"), _ENDS_AFTER_START),
)

DISTURBANCES = Kind(
    name="disturbances",
    table=Disturbance,
    file_names=_FILE_NAMES,
    synonyms=_TIMES | {"area": ("region", "state"), "customers": ("customers affected",)},
    dispensable=("customers", "demand_lost_mw", "publisher"),
    made=("disturbance_id",),
    identity=("start_time", "area"),
    more_columns=(Column(name="disturbance_id", type="text", synonyms=("id",)),),
    rules=(
        *_not_in_the_future(),
        _ENDS_AFTER_START,
        Rule(
            column="start_time",
            broken_when="start_time IS NULL AND duration_hours IS NULL AND cause IS NULL",
            reason="it has no start, duration or cause",
        ),
    ),
)

LIFETIMES = Kind(
    name="lifetimes",
    table=Lifetime,
    file_names={
        "life_group": "group",
        "age_years": "time",
        "failed": "event",
        "entry_age_years": "entry",
    },
    synonyms={
        "life_group": ("life group",),
        "age_years": ("age", "lifetime", "exit age"),
        "failed": ("failed", "failure"),
        "entry_age_years": ("entry age",),
    },
    made=("unit_number",),
    from_stem="life_group",
    group=("life_group",),
    rules=(
        Rule(
            column="entry_age_years",
            broken_when="entry_age_years > age_years",
            reason="observation begins after it ends",
        ),
    ),
)

PRIORS = Kind(
    name="priors",
    table=Prior,
    synonyms={"asset_class": ("class",), "mean_per_year": ("rate per year", "mean", "rate")},
    group=("asset_class",),
    rules=(
        Rule(
            column="mean_per_year",
            broken_when="""(mean_per_year IS NULL) <> (error_factor IS NULL)
                OR (shape IS NULL) <> (exposure_years IS NULL)
                OR (shape IS NULL) = (mean_per_year IS NULL)""",
            reason="give either mean_per_year and error_factor, or shape and exposure_years",
        ),
    ),
)
