"""Filling a workspace once for all the tests that start from it."""

import shutil
from functools import partial

import pytest

PREPARED_FILES = "prepared"


def load_rows(workspace, folder, kind, *rows, name=None, **options):
    file = folder / (name or f"{kind}.csv")
    file.write_text("\n".join(rows) + "\n", encoding="utf-8")
    return workspace.import_files(kind, file, **options)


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
            fill(original, partial(load_rows, original, folder))
            filled.append(original)
        return become(workspace, filled[0])

    return fixture
