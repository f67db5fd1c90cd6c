"""The substations and transmission lines of ONS, Brazil's system operator."""

from collections import Counter, defaultdict
from dataclasses import replace

import pyarrow as pa

from gridward.engine.wording import listed
from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import with_columns
from gridward.etl.formats.tables import PublishedTable, folded, remarked, values_of, with_texts
from gridward.etl.reading.options import ReadOptions


def _one_row_a_substation(batch: Batch) -> Batch:
    """The file has a row for each voltage level or bus."""
    parsed = batch.parsed
    ids = values_of(parsed, "substation_id")
    levels, first_place = defaultdict[str, set[float]](set), dict[str, int]()
    for place, voltage in enumerate(values_of(parsed, "upper_voltage_kv")):
        first_place.setdefault(ids[place], place)
        levels[ids[place]] |= {voltage} - {None}
    sides = {"upper_voltage_kv": [max(levels[code], default=None) for code in ids]}
    if "lower_voltage_kv" not in parsed.rows.column_names:
        sides["lower_voltage_kv"] = [min(levels[c]) if len(levels[c]) > 1 else None for c in ids]
    rows = with_columns(parsed.rows, {name: pa.array(kv, "float64") for name, kv in sides.items()})
    return folded(
        replace(batch, parsed=replace(parsed, rows=rows)),
        [place != first_place[code] for place, code in enumerate(ids)],
        note="Rows of further voltage levels and buses, merged into their substation",
    )


def _with_distinct_ids(batch: Batch) -> Batch:
    """A code can pass from a retired line to the one that follows it."""
    parsed = batch.parsed
    codes, dates = values_of(parsed, "line_id"), values_of(parsed, "retired")
    uses = Counter(code for code, _ in set(zip(codes, dates, strict=True)))
    ids = [
        f"{code} (retired {retired:%Y-%m-%d})" if retired and uses[code] > 1 else code
        for code, retired in zip(codes, dates, strict=True)
    ]
    if renamed := sorted(set(ids) - set(codes)):
        parsed = remarked(parsed, (f"Retired lines whose code was used again: {listed(renamed)}.",))
    if "name" in parsed.rows.column_names:
        names = [name and " ".join(name.split()) for name in values_of(parsed, "name")]
        parsed = with_texts(parsed, "name", names)
    return replace(batch, parsed=with_texts(parsed, "line_id", ids))


ONS_SUBSTATIONS = PublishedTable(
    name="ONS substations",
    kind="substations",
    marks=("id_subestacao", "nom_subestacao", "val_niveltensao"),
    columns={
        "substation_id": "id_subestacao",
        "name": "nom_subestacao",
        "region": "nom_subsistema",
        "upper_voltage_kv": "val_niveltensao",
        "latitude": "val_latitude",
        "longitude": "val_longitude",
    },
    defaults=ReadOptions(units={"upper_voltage_kv": "kV"}),
    finish=_one_row_a_substation,
).as_format()

ONS_LINES = PublishedTable(
    name="ONS transmission lines",
    kind="lines",
    marks=("cod_equipamento", "nom_linhadetransmissao", "val_niveltensao_kv"),
    columns={
        "line_id": "cod_equipamento",
        "name": "nom_linhadetransmissao",
        "voltage_kv": "val_niveltensao_kv",
        "length_km": "val_comprimento",
        "commissioned": "dat_entradaoperacao",
        "retired": "dat_desativacao",
    },
    defaults=ReadOptions(units={"length_km": "km"}),
    finish=_with_distinct_ids,
).as_format()
