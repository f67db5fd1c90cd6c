"""Estimates by handbook methods, for equipment that has no record of its own."""
