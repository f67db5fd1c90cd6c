"""Wind and ice hazard from a weather record."""
