"""The tables that every new workspace starts with."""

from dataclasses import replace
from importlib.resources import as_file, files

from gridward.etl.builtin.networks import store_grids
from gridward.etl.loading.files import parse_file
from gridward.etl.loading.loads import store_file
from gridward.etl.reading.options import ReadOptions
from gridward.schema.sql import Connection

_SUBSTATION_THESIS = "After the ypostathmos database of an NTUA diploma thesis on substations."
_TABLES = {
    "fragility": (
        {"borrowed": "true"},
        "Curves of one 50 m double-circuit tower, from the ANGELHY project (deliverable 4.2) "
        "as printed by A. Gerontati (NTUA, 2021).",
    ),
    "cascades": (
        {"stand_in": "true"},
        "A stand-in: the example figures of Geoscience Australia's WISTL.",
    ),
    "strategies": ({}, "The strategies and prices of A. Gerontati (NTUA, 2021)."),
    "codes": ({}, _SUBSTATION_THESIS),
    "asset-classes": ({}, _SUBSTATION_THESIS),
    "priors": (
        {"stand_in": "true"},
        "A stand-in: the rates printed in an NTUA thesis, with an error factor of our choosing.",
    ),
}


def store_built_ins(connection: Connection) -> None:
    for kind, (values, credit) in _TABLES.items():
        with as_file(files(__name__) / f"{kind}.csv") as path:
            file = parse_file(kind, path, ReadOptions(values=values))
        file = replace(file.renamed(f"built-in {kind}"), origin="built-in", notes=(credit,))
        store_file(connection, file, strict=True)
    store_grids(connection)
