"""The store's tables."""

from gridward.schema.tables import (
    lines,
    masts,
    outages,
    provenance,
    refreshes,
    register,
    substations,
    trials,
    weather,
    winds,
)
from gridward.schema.tables.base import Imported, Table

TABLES: tuple[type[Table], ...] = (
    weather.Station,
    weather.Weather,
    weather.AnnualMaximum,
    weather.StormReading,
    winds.StormWind,
    lines.Line,
    lines.Tower,
    lines.TowerFinding,
    lines.FragilityCurve,
    lines.CascadeRange,
    lines.Strategy,
    trials.TrialCount,
    masts.MastCurve,
    masts.Mast,
    register.Code,
    register.AssetClass,
    register.Substation,
    register.Asset,
    outages.OutageRecord,
    outages.Disturbance,
    outages.Lifetime,
    outages.Prior,
    substations.Energy,
    substations.LayoutComponent,
    provenance.Edit,
    provenance.StoreFormat,
    provenance.Load,
    provenance.LoadPart,
    provenance.LoadSubject,
    provenance.LoadDependency,
    provenance.RejectedRow,
    provenance.StoredResult,
    provenance.ResultInput,
    refreshes.Refresh,
    refreshes.RefreshStep,
    refreshes.SourceFile,
)

IMPORTED: tuple[type[Imported], ...] = tuple(
    table for table in TABLES if issubclass(table, Imported)
)
