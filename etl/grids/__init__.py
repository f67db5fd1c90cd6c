"""Stored grids: their order, and the state of their links."""
