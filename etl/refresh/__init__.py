"""Keeping a store up to date with its sources. Only `checks` and `loading` are slow to import."""
