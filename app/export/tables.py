"""Any answer as named Arrow tables, which is what every export takes."""

from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeAlias, get_args, get_origin

import pyarrow as pa

from gridward.engine.errors import InputError

if TYPE_CHECKING:  # a query's rows need no models, which are slow to import
    from gridward.schema.results.base import Record, Report

Answer: TypeAlias = "Report | pa.Table"

_ARROW_TYPES = {
    float: pa.float64(),
    int: pa.int64(),
    bool: pa.bool_(),
    datetime: pa.timestamp("us"),
}
_PROSE = ("verdict", "warnings", "assumptions")


def figures(record: "Record") -> dict[str, Any]:
    """The single values of a record; those of a part take its name as a prefix."""
    values = {name: getattr(record, name) for name in record.figure_names() if name not in _PROSE}
    for prefix in record.part_types():
        if part := getattr(record, prefix):
            values |= {f"{prefix}_{name}": value for name, value in figures(part).items()}
    return values


def tables(report: "Report") -> dict[str, pa.Table]:
    """The report's tables, the main one first."""
    row_types = report.row_types()
    return {name: table_of(row_types[name], getattr(report, name)) for name in report.table_names()}


def named_table(answer: Answer, name: str) -> pa.Table:
    row_types = {} if isinstance(answer, pa.Table) else answer.row_types()
    if name not in row_types:
        known = f"Choose from {', '.join(row_types)}." if row_types else "It has none."
        raise InputError(f'"{name}" is not a table of this result. {known}')
    return table_of(row_types[name], getattr(answer, name))


def says_something(name: str, values: list[Any]) -> bool:
    """Whether a column is worth showing to a person."""
    nothing: tuple[Any, ...] = (None, [], 0) if name.endswith("_error") else (None, [])
    return any(value not in nothing for value in values)


def main_table(answer: Answer) -> pa.Table:
    if isinstance(answer, pa.Table):
        return answer
    if answer.main_table:
        return named_table(answer, answer.main_table)
    return pa.Table.from_pylist([{"verdict": answer.verdict} | figures(answer)])


def table_of(row_type: type["Record"], rows: list["Record"]) -> pa.Table:
    groupings = (rows[0].model_extra or {}) if rows else {}
    return pa.table(
        {name: pa.array([(row.model_extra or {})[name] for row in rows]) for name in groupings}
        | {
            name: pa.array([getattr(row, name) for row in rows], _arrow_type(field.annotation))
            for name, field in row_type.model_fields.items()
        }
    )


def _arrow_type(annotation: Any) -> pa.DataType:
    from gridward.schema.results.base import plain_type

    plain = plain_type(annotation)
    if get_origin(plain) is list:
        return pa.list_(_arrow_type(get_args(plain)[0]))
    return _ARROW_TYPES.get(plain, pa.string())
