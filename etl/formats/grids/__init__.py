"""Power networks: the cases of PSS/E, MATPOWER, pandapower and PyPSA, and tables."""

from collections.abc import Sequence

from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.formats.base import Batch
from gridward.etl.formats.batches import with_unused_options
from gridward.etl.formats.grids import folder, matpower, pandapower, psse, pypsa, rts_gmlc
from gridward.etl.formats.grids.case import ABOUT, Case
from gridward.etl.formats.grids.whole import whole_grid, whole_profiles
from gridward.etl.grids.files import stem_of
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile

__all__ = ["is_grid", "read_grid_files", "whole_profiles"]

_NOT_READ = {
    ".sav": "named as a saved case of PSS/E, which is binary. Save it there as a RAW file",
    ".nc": "named as NetCDF. If it is PyPSA's, write it there with export_to_csv_folder",
    ".h5": "named as HDF5. If it is PyPSA's, write it there with export_to_csv_folder",
}


def read_grid_files(
    files: Sequence[SourceFile], options: ReadOptions, *, default_id: str
) -> list[Batch]:
    """One grid, which is refused unless every row of it can be used."""
    case, takes = _read(files, options, default_id)
    told = {name: options.values[name].strip() for name in ABOUT if name in options.values}
    case.about = {"grid_id": default_id} | case.about | told
    if not case.about["grid_id"]:
        raise InputError("The grid needs an id.", fix="Give one with {values=grid_id=NAME}.")
    batches = whole_grid(case)
    return batches if takes is None else with_unused_options(batches, options, (*takes, *ABOUT))


def is_grid(files: Sequence[SourceFile]) -> bool:
    """To judge by the files' names and first lines."""
    # One table proves nothing: lines.csv is more often a list of lines than a grid's branches.
    return (
        {"buses", "branches"} <= folder.tables_in(files).keys()
        or rts_gmlc.recognises(files)
        or pypsa.recognises(files)
        or any(map(matpower.starts_as_case, files))
        or any(map(psse.recognises, files))
        or any(map(pandapower.recognises, files))
    )


def _read(
    files: Sequence[SourceFile], options: ReadOptions, default_id: str
) -> tuple[Case, Sequence[str] | None]:
    """The case, and the options that its format takes, unless it takes all."""
    if rts_gmlc.recognises(files):
        return rts_gmlc.read(files, options), ("encoding", "decimal", "separator")
    if pypsa.recognises(files):
        return pypsa.read(files, options), pypsa.TAKES
    if tables := folder.tables_in(files):
        return folder.read(tables, files, options), None
    alone = [
        (file, reader) for file in files for reader in (psse, pandapower) if reader.recognises(file)
    ]
    others = [file for file in files if file not in dict(alone)]
    if cases := matpower.cases_in(others, options):
        case = matpower.read(cases, files, options)
        if alone:
            unread = listed([file.name for file, _ in alone])
            case.warnings.append(f"Not read, as the MATPOWER case beside it was: {unread}.")
        return case, ("encoding",)
    if not alone:
        raise _no_grid(files, default_id)
    if len(alone) > 1:
        raise InputError(
            f"{listed([file.name for file, _ in alone])} are several cases in one place. Unpack "
            "them, and import each as a grid."
        )
    file, reader = alone[0]
    case = reader.read(file, options)
    case.about["grid_id"] = stem_of(file.name)
    if others:
        unread = listed([other.name for other in others])
        case.warnings.append(f"Not read, as they are no part of the case: {unread}.")
    return case, reader.TAKES


def _no_grid(files: Sequence[SourceFile], default_id: str) -> InputError:
    for file in files:
        for suffix, refusal in _NOT_READ.items():
            if file.name.lower().endswith(suffix):
                return InputError(f"{file.name} is {refusal}.")
    return InputError(
        f"{files[0].name if len(files) == 1 else default_id} is not a grid. Give a PSS/E RAW file, "
        "a MATPOWER case as text (.m, not .mat), pandapower's JSON, PyPSA's folder of CSV files, "
        "or a folder or zip with buses.csv, branches.csv and units.csv.",
        fix="{command:template grid} writes an example.",
    )
