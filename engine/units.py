"""Constants that several subjects share."""

HOURS_PER_YEAR = 8760.0
