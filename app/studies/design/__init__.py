"""Checks of towers, spans, clearances and lines from their design data."""
