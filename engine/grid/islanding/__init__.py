"""Overload cascades, and splitting a grid ahead of a storm to contain them (Trakas, 2018)."""
