"""Sweeps of which every run has time for only a part."""

import pytest


def first_quick(first, *others):
    """Values of one parameter. All but the first are left to `make test-thorough`."""
    return [first, *(pytest.param(value, marks=pytest.mark.thorough) for value in others)]
