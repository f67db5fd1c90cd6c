"""The assets in service on a date, and how much is known of each."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np
import pandas as pd

from gridward.app.inputs.health.parts import dates_of, records_until
from gridward.app.inputs.health.records import FAMILIES, Condition
from gridward.engine.arrays import Bools, Floats, Ints, Times
from gridward.engine.health import years_between

OUTDATED_YEARS = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class AssetsInService:
    """A row an asset, in the order of their ids. Arrays of two axes have a column a part."""

    condition: Condition
    as_of: datetime
    rows: Ints
    """In `condition.assets`."""
    models: np.ndarray
    is_age_known: Bools
    last_record: Times
    oldest_record: Times
    """Of those that count."""
    installed: Times
    """When each part was commissioned or last replaced."""

    def __len__(self) -> int:
        return len(self.rows)

    def column(self, name: str) -> np.ndarray:
        """One of `condition.assets`, for these assets."""
        return np.asarray(self.condition.assets[name].iloc[self.rows].to_numpy())

    @property
    def records_until(self) -> np.datetime64:
        return records_until(np.datetime64(self.as_of, "us"))

    @cached_property
    def ids(self) -> np.ndarray:
        return self.column("asset_id")

    @cached_property
    def classes(self) -> np.ndarray:
        return self.column("asset_class")

    @cached_property
    def families(self) -> np.ndarray:
        return np.asarray(np.array(FAMILIES, dtype=object)[self.column("family")])

    @cached_property
    def line_ids(self) -> np.ndarray:
        return self.column("line_id")

    @cached_property
    def substation_ids(self) -> np.ndarray:
        return self.column("substation_id")

    @property
    def voltage_kv(self) -> Floats:
        return self.column("voltage_kv")

    @property
    def length_km(self) -> Floats:
        return self.column("length_km")

    @cached_property
    def has_model(self) -> Bools:
        return np.asarray(self.models != "other")

    @property
    def has_records(self) -> Bools:
        return ~np.isnat(self.last_record)

    @cached_property
    def is_outdated(self) -> Bools:
        """True if a record that counts is over five years old."""
        return years_between(self.oldest_record, np.datetime64(self.as_of)) > OUTDATED_YEARS

    @cached_property
    def oil_tests(self) -> pd.DataFrame:
        """The main tanks' tests since their replacement, by date. `asset` is a row of these."""
        tests = self.condition.oil_tests
        tests = tests.assign(asset=pd.Index(self.rows).get_indexer(pd.Index(tests["asset"])))
        is_due = dates_of(tests, "date") <= self.records_until
        tests = tests[(tests["asset"] >= 0) & (tests["place"] == 0) & is_due]
        tests = tests[~(dates_of(tests, "date") < self.installed[tests["asset"].to_numpy(), 0])]
        return pd.DataFrame(tests.drop(columns="place").reset_index(drop=True))
