"""Storms over a grid, with repair crews."""
