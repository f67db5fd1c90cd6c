"""Import kinds for inspections, oil tests and works."""

from gridward.etl.kinds.base import Kind
from gridward.schema.tables.condition import Inspection, OilTest, Work

INSPECTIONS = Kind(name="inspections", table=Inspection)
OIL_TESTS = Kind(name="oil-tests", table=OilTest)
WORKS = Kind(name="works", table=Work)
