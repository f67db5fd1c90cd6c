"""PyPSA networks, as its `export_to_csv_folder` writes them."""

import re
from collections.abc import Sequence

from gridward.engine.errors import InputError
from gridward.etl.formats.grids.case import Case
from gridward.etl.formats.grids.pypsa.network import case_of
from gridward.etl.formats.grids.pypsa.tables import Folder
from gridward.etl.grids.files import stem_of
from gridward.etl.reading.encoding import start_of
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

TAKES = ("encoding", "crs")


def recognises(files: Sequence[SourceFile]) -> bool:
    """Our own tables may have the same names, but have their loads among the buses."""
    headers = {
        stem: set(re.findall(r"\w+", start_of(file).partition("\n")[0].lower()))
        for file in files
        if (stem := stem_of(file.name).lower()) in ("network", "lines", "generators", "loads")
    }
    marks = {"lines": "bus0", "generators": "p_nom", "loads": "bus"}
    return "pypsa_version" in headers.get("network", ()) or all(
        mark in headers.get(table, ()) for table, mark in marks.items()
    )


def read(files: Sequence[SourceFile], options: ReadOptions) -> Case:
    folder = Folder(files, options)
    if "buses" not in folder:
        raise InputError(
            f"{files[0].name} is only part of a PyPSA network, which also needs buses.csv. Give "
            "the whole folder, or all its files together."
        )
    folder.refuse_several_networks()
    case = case_of(folder, crs=options.crs)
    case.warnings += dict.fromkeys(folder.findings.warnings)
    return case
