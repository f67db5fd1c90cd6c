"""What each study answers."""

from gridward.schema.results.base import Result

RESULT_TYPES: tuple[type[Result], ...] = ()
