"""The limits on a query from the web app."""

import subprocess
import sys

import pytest

from gridward.app import InputError, Workspace
from gridward.app.services.data import confined
from gridward.app.services.data.confined import Limits, confined_query


@pytest.fixture(scope="module")
def store(new_workspace):
    return new_workspace()._store


def test_rows_are_cut_at_the_limit_however_many_there_are(store):
    answer = confined_query(store, "FROM range(1000000000000)", Limits(rows=3000))
    assert (answer.rows.column(0).to_pylist(), answer.is_cut) == (list(range(3000)), True)


def test_a_pivot_runs_and_is_not_cut(store):
    query = "PIVOT (FROM fragility) ON role USING count(*) GROUP BY condition"
    rows = confined._rows(store, query, Limits())
    assert rows.column_names == ["condition", "anchor", "suspension"]


def test_a_functions_name_may_stand_in_a_text_a_comment_or_a_column(store):
    query = """SELECT 'checkpoint (north)' AS query, count(*) AS checkpoint -- enable_logging()
        FROM unnest([1, 2]), generate_series(1, 3)"""
    rows = confined._rows(store, query, Limits())
    assert rows.to_pylist() == [{"query": "checkpoint (north)", "checkpoint": 6}]


def test_a_query_from_python_cannot_change_the_state_either(store):
    workspace = Workspace(store.folder)
    with pytest.raises(InputError, match=r"enable_logging\(\) changes the state"):
        workspace.sql("CALL enable_logging()")
    assert workspace.sql("FROM query('SELECT 7 AS n')").n.tolist() == [7]


@pytest.mark.parametrize(
    ("status", "said", "cause"),
    [
        (-11, b"", r"crashed \(signal 11\)"),
        (1, b"Traceback:\nValueError: odd\n", r"crashed \(status 1: ValueError: odd\)"),
        (-6, b"terminate called after throwing 'std::bad_alloc'", "over 1,000 MB of memory"),
    ],
)
def test_a_crash_is_put_down_to_memory_only_if_it_says_so(store, monkeypatch, status, said, cause):
    ended = subprocess.CompletedProcess([], status, b"", said)
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: ended)
    with pytest.raises(InputError, match=cause):
        confined_query(store, "SELECT 1", Limits())


def test_an_endless_query_is_stopped(store):
    with pytest.raises(InputError, match="stopped after 1 s"):
        confined_query(
            store, "SELECT sum(hash(range)) FROM range(10000000000000)", Limits(seconds=1)
        )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits a process's data")
def test_memory_that_duckdb_does_not_count_is_limited_too(store):
    with pytest.raises(InputError, match="over 50 MB"):
        confined_query(store, "SELECT length(repeat('x', 3000000000))", Limits(memory_mb=50))


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("FROM read_text('{folder}/gridward.toml')", "cannot use files"),
        ("FROM glob('{folder}/*')", "cannot use files"),
        ("COPY lines TO '{folder}/lines.csv'", "Only queries that read"),
        ("SELECT 1; ATTACH '{folder}/store.duckdb'", "Only queries that read"),
        ("LOAD json", "Only queries that read"),
        ("SET memory_limit = '9GB'", "Only queries that read"),
        ("DELETE FROM raw_fragility", "Only queries that read"),
        ("CREATE TABLE mine AS SELECT 1", "cannot change the data"),
        ("SELECT list(range) FROM range(90000000)", "over 50 MB of memory"),
        ("SELECT repeat('x', 1000) || range FROM range(5000)", "answer is over 1 MB"),
        ("FROM enable_logging(storage = 'stdout')", "changes the state"),
        ('FROM lines, system.main."Enable_Profiling" /* now */ ()', "changes the state"),
        ("SELECT 'Łódź' FROM\xa0disable_logging\u200b()", "changes the state"),
        ("PIVOT (FROM truncate_duckdb_logs()) ON success", "changes the state"),
        ("CREATE TEMP TABLE mine AS FROM force_checkpoint()", "changes the state"),
        ("FROM query('FROM enable_' || 'logging()')", "can do more"),
        ("FROM json_execute_serialized_sql(json_serialize_sql('SELECT 1'))", "can do more"),
        ("FROM towerz", "towers"),
        ("SELEC 1", "syntax error"),
        ("-- nothing", "empty"),
    ],
)
def test_what_is_refused_says_why(store, query, cause):
    with pytest.raises(InputError, match=cause):
        confined._rows(store, query.format(folder=store.folder), Limits(memory_mb=50, answer_mb=1))
