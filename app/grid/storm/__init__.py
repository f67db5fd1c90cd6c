"""Storms over a grid, with repair crews."""

from gridward.app.grid.storm.study import grid_storm

__all__ = ["grid_storm"]
