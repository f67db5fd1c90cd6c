"""What each study answers."""

from gridward.schema.results.base import Result
from gridward.schema.results.hazard import HazardFit
from gridward.schema.results.line import LineCompare, LineEvent, LineRisk

RESULT_TYPES: tuple[type[Result], ...] = (HazardFit, LineEvent, LineRisk, LineCompare)
