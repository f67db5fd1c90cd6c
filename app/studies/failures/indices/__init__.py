"""Indices of the supply at delivery points."""

from gridward.app.core.options.exclusions import ExclusionOptions
from gridward.app.core.options.outages import LogOptions
from gridward.app.core.options.supply import SupplyOptions
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.indices import Indices


class Params(StudyParams, LogOptions, SupplyOptions, ExclusionOptions):
    """SAIFI, SAIDI, CAIDI, MAIFI and energy not supplied, with and without major event days."""


STUDY = Study(Params, Indices)
