"""The option that every study with random draws has."""

from typing import Annotated

from annotated_types import Le

_LARGEST = 2**31 - 1  # that the store can keep with a result

Seed = Annotated[int, "One seed gives one answer (0).", Le(_LARGEST)]
