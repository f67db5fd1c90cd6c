import duckdb
import numpy as np
import pyarrow as pa
from sqlalchemy import Double, Float

from gridward.schema.sql import fetch_column, fetch_rows
from gridward.schema.store import Store
from gridward.schema.tables import TABLES
from gridward.schema.tables.base import Table
from gridward.schema.widening import narrow_float_faults, widen_floats
from tests.schema.freeze import FORMATS
from tests.stored import rows

LINES = ("line_id,voltage_kv,length_km", "L1,220,0.1", "L2,,123.456")


def narrow_the_lines(workspace):
    with workspace._store.writing() as connection:
        connection.execute("ALTER TABLE raw_lines ALTER voltage_kv TYPE FLOAT")
        connection.execute("ALTER TABLE raw_lines ALTER length_km TYPE FLOAT")


def format_finding(workspace):
    return next(finding for finding in workspace.check().findings if finding.check == "format")


def test_the_models_state_double_whatever_the_dialect_makes_of_float():
    columns = [c for table in TABLES for c in Table.metadata.tables[table.table_name()].columns]
    assert {type(column.type) for column in columns if isinstance(column.type, Float)} == {Double}


def test_check_names_the_columns_of_32_bits(workspace):
    narrow_the_lines(workspace)
    finding = format_finding(workspace)
    assert not finding.passed
    assert finding.detail == (
        "raw_lines has 32-bit floats, which keep only 7 digits, in voltage_kv, length_km."
    )


def test_after_widening_the_same_rows_change_nothing(workspace, load):
    load("lines", *LINES)
    narrow_the_lines(workspace)
    with workspace._store.writing() as connection:
        widen_floats(connection)
    assert format_finding(workspace).passed
    load("lines", *LINES, "L3,400,7")
    stored = rows(workspace, "SELECT line_id, voltage_kv, length_km FROM raw_lines ORDER BY ALL")
    assert stored == [("L1", 220, 0.1), ("L2", None, 123.456), ("L3", 400, 7)]


def test_any_number_of_six_digits_comes_back_as_it_was_written():
    rng = np.random.default_rng(1)
    digits, powers = rng.integers(-999_999, 999_999, 20_000), rng.integers(-20, 10, 20_000)
    written = [float(f"{digit}e{power}") for digit, power in zip(digits, powers, strict=True)]
    written += [0.0, np.inf, None]
    with duckdb.connect() as connection:
        connection.from_arrow(pa.table({"x": pa.array(written, pa.float32())})).create("numbers")
        widen_floats(connection)
        assert fetch_column(connection, "FROM numbers") == written


def test_a_first_format_store_of_32_bits_becomes_like_any_other(tmp_path):
    def widened(float_type):
        script = (FORMATS / "1.sql").read_text("utf-8").splitlines()
        script = [
            line.replace(" DOUBLE", f" {float_type}") if line.startswith("CREATE TABLE") else line
            for line in script
        ]
        with Store(tmp_path).open(tmp_path / float_type, read_only=False) as connection:
            connection.execute("BEGIN;" + "\n".join(script) + "COMMIT")
            was_narrow = any(narrow_float_faults(connection))
            connection.begin()
            widen_floats(connection)
            connection.execute("ALTER TABLE raw_lines ADD later INTEGER")  # as a step goes on to
            connection.execute("UPDATE raw_lines SET later = 1")
            lines = fetch_rows(connection, "FROM lines")
            connection.commit()
            tables = fetch_column(connection, "SELECT sql FROM duckdb_tables() ORDER BY table_name")
            return was_narrow, (tables, lines)

    (was_narrow, mended), (was_narrow_too, sound) = widened("FLOAT"), widened("DOUBLE")
    assert (was_narrow, was_narrow_too) == (True, False)
    assert mended == sound
