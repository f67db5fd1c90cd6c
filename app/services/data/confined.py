"""A visitor's query, in a process of its own. Only there can its time and memory be enforced."""

import json
import re
import subprocess
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from threading import BoundedSemaphore

import duckdb
import pyarrow as pa

from gridward.app.services.data.statements import explained, require_reading
from gridward.engine.errors import InputError
from gridward.schema import copies
from gridward.schema.errors import StoreError
from gridward.schema.store import Store

_PLACES = BoundedSemaphore(2)
_REFUSED = 3
_ROWS_A_BATCH = 2048
_PROGRAM_MB = 1024  # the address space that Python, DuckDB and Arrow reserve for themselves
_NO_MEMORY = re.compile(r"(?i)out of memory|MemoryError|bad_alloc|cannot allocate")


@dataclass(frozen=True, kw_only=True)
class Limits:
    seconds: float = 30
    memory_mb: int = 1000
    rows: int = 100_000
    answer_mb: int = 30


@dataclass(frozen=True, kw_only=True)
class Answer:
    rows: pa.Table
    is_cut: bool
    """True if the query had more rows than the limit."""


def confined_query(store: Store, sql: str, limits: Limits) -> Answer:
    with copies.querying(store):
        pass  # makes the copy here, where no time limit can cut it short
    if not _PLACES.acquire(timeout=limits.seconds):
        raise InputError("Other queries are using the server. Try again in a minute.")
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", __spec__.name],
            input=json.dumps([str(store.folder), sql, asdict(limits)]).encode(),
            capture_output=True,
            timeout=limits.seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise InputError(
            f"The query was stopped after {limits.seconds:g} s. Narrow it, or run it on the "
            "server with `gridward sql`, which has no limit."
        ) from None
    finally:
        _PLACES.release()
    if done.returncode == _REFUSED:
        raise InputError(done.stdout.decode())
    if done.returncode:
        raise _crashed(done, limits)
    rows = pa.ipc.open_stream(done.stdout).read_all()
    return Answer(rows=rows.slice(0, limits.rows), is_cut=len(rows) > limits.rows)


def _crashed(done: subprocess.CompletedProcess[bytes], limits: Limits) -> InputError:
    said = done.stderr.decode(errors="replace").strip()
    if _NO_MEMORY.search(said):
        return _too_large(limits)
    ending = f"signal {-done.returncode}" if done.returncode < 0 else f"status {done.returncode}"
    last_words = "".join(f": {line.strip()[:300].rstrip('.')}" for line in said.splitlines()[-1:])
    return InputError(
        f"The query's process crashed ({ending}{last_words}). The data are unharmed. "
        "Try again, or write the query another way."
    )


def _too_large(limits: Limits) -> InputError:
    return InputError(f"The query needs over {limits.memory_mb:,} MB of memory. Narrow it.")


def _rows(store: Store, sql: str, limits: Limits) -> pa.Table:
    """At least one row more than the limit, if there are as many."""
    settings = f"SET memory_limit='{limits.memory_mb}MB'; SET temp_directory=''; SET threads=2"
    with copies.querying(store, settings) as connection:
        try:
            require_reading(connection, sql)
            reader = connection.execute(sql).to_arrow_reader(_ROWS_A_BATCH)
            batches, count, size = [], 0, 0
            for batch in reader:
                batches.append(batch)
                count, size = count + len(batch), size + batch.nbytes
                if size > limits.answer_mb * 1e6:
                    raise InputError(f"The answer is over {limits.answer_mb} MB. Select less.")
                if count > limits.rows:
                    break
        except (duckdb.Error, OSError, MemoryError, pa.ArrowException) as error:
            if isinstance(error, MemoryError) or "Out of Memory" in str(error):
                raise _too_large(limits) from None
            raise InputError(explained(error)) from None
    return pa.Table.from_batches(batches, reader.schema)


def _answer() -> int:
    folder, sql, given = json.load(sys.stdin.buffer)
    limits = Limits(**given)
    if sys.platform == "linux":  # DuckDB's own limit leaves out strings and lists being built
        import resource

        most_bytes = (limits.memory_mb + _PROGRAM_MB) << 20
        resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))
    try:
        rows = _rows(Store(Path(folder)), sql, limits)
    except (InputError, StoreError) as error:
        sys.stdout.buffer.write(str(error).encode(errors="replace"))
        return _REFUSED
    with pa.ipc.new_stream(sys.stdout.buffer, rows.schema) as writer:
        writer.write_table(rows)
    return 0


if __name__ == "__main__":
    sys.exit(_answer())
