"""Filling a workspace once for all the tests that start from it."""

import shutil
from functools import partial

import pytest

from tests.stored import import_rows

PREPARED_FILES = "prepared"


def become(workspace, original):
    """Make a test's own workspace a copy of another."""
    shutil.rmtree(workspace.path)
    shutil.copytree(original.path, workspace.path)
    return workspace


def prepared(fill):
    """A fixture that gives the test's `workspace` as `fill(workspace, load)` would leave it."""
    filled = []

    @pytest.fixture(name=fill.__name__)
    def fixture(workspace, new_workspace):
        if not filled:
            original = new_workspace()
            (folder := original.path / PREPARED_FILES).mkdir()
            fill(original, partial(import_rows, original, folder=folder))
            filled.append(original)
        return become(workspace, filled[0])

    return fixture
