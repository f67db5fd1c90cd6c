"""Lines' chances of a trip in one storm."""

from gridward.app.core.options.outages import TripOptions
from gridward.app.core.options.storms import WindErrorOptions
from gridward.app.core.options.towers import CascadeOptions
from gridward.app.core.options.weather import DistanceOptions
from gridward.app.core.study import Study
from gridward.app.studies.fleet import SomeLines
from gridward.app.studies.fleet.storm import OneStorm
from gridward.schema.results.trips import StormTrips


class Params(OneStorm, SomeLines, TripOptions, DistanceOptions, WindErrorOptions, CascadeOptions):
    """Each line's chance of a trip in one storm, by hour, beside its chance of collapse.

    The curves come from the outage log and the stored weather, and are judged on years left out.
    """


STUDY = Study(Params, StormTrips)
