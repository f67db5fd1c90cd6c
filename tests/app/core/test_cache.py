from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest

from gridward.app.core import cache as module
from gridward.app.core.cache import cache_of

ARRAYS = {
    "table": np.arange(6, dtype=np.int16).reshape(2, 3).T,
    "number": np.array(0.1),
    "none": np.zeros((0, 4), bool),
}


@pytest.fixture
def folder(tmp_path):
    return SimpleNamespace(_store=SimpleNamespace(private_folder=tmp_path))


def computes(folder, inputs):
    calls = []
    with cache_of(folder) as cache:
        found = cache(inputs, lambda: calls.append(1) or ARRAYS)
    assert list(found) == list(ARRAYS)
    for name, each in ARRAYS.items():
        np.testing.assert_array_equal(found[name], each, strict=True)
    return bool(calls)


def test_a_result_is_kept_for_its_inputs_and_its_program(folder, monkeypatch):
    assert [computes(folder, inputs) for inputs in (1, 1, 1.0, "1", 1)] == [1, 0, 1, 1, 0]
    monkeypatch.setattr(module, "_program", lambda: b"another version")
    assert computes(folder, 1)


def test_a_damaged_or_misplaced_file_is_worked_out_again(folder, tmp_path):
    computes(folder, "other")
    (other,) = (tmp_path / "cache").iterdir()
    computes(folder, 1)
    (path,) = set((tmp_path / "cache").iterdir()) - {other}
    whole = path.read_bytes()
    flipped = whole[:-9] + bytes([whole[-9] ^ 1]) + whole[-8:]
    for content in (b"", whole[:-3], flipped, other.read_bytes()):
        path.write_bytes(content)
        assert [computes(folder, 1), computes(folder, 1)] == [True, False]


def test_a_folder_that_cannot_be_written_costs_only_time(folder, tmp_path):
    (tmp_path / "cache").touch()
    assert [computes(folder, 1), computes(folder, 1)] == [True, True]


def test_what_was_used_longest_ago_makes_room(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(module, "MOST_BYTES", 2 * 4096)
    for inputs in (1, 2, 1, 3):
        for path in tmp_path.glob("cache/*"):
            module.os.utime(path, (0, path.stat().st_mtime - 10))
        computes(folder, inputs)
    assert len(list(tmp_path.glob("cache/*"))) == 2
    assert [computes(folder, inputs) for inputs in (1, 3, 2)] == [False, False, True]


def test_runs_at_once_that_evict_each_others_files_all_get_their_result(folder, monkeypatch):
    monkeypatch.setattr(module, "MOST_BYTES", 4096)
    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(lambda number: computes(folder, number % 3), range(60))) >= 3
