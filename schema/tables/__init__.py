"""The store's tables."""

from gridward.schema.tables import lines, provenance, weather
from gridward.schema.tables.base import Imported, Table

TABLES: tuple[type[Table], ...] = (
    weather.Station,
    weather.Weather,
    weather.AnnualMaximum,
    weather.StormReading,
    lines.Line,
    lines.Tower,
    lines.FragilityCurve,
    lines.CascadeRange,
    lines.Strategy,
    provenance.StoreFormat,
    provenance.Load,
    provenance.LoadPart,
    provenance.LoadSubject,
    provenance.LoadDependency,
    provenance.RejectedRow,
    provenance.StoredResult,
    provenance.ResultInput,
)

IMPORTED: tuple[type[Imported], ...] = tuple(
    table for table in TABLES if issubclass(table, Imported)
)
