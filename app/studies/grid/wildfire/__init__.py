"""Dispatch in a wildfire."""
