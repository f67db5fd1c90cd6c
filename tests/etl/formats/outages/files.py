"""Reading files as an import does. Every file in `samples` is synthetic."""

import tempfile
from pathlib import Path

from gridward.etl.loading.files import parse_file
from gridward.etl.reading.options import ReadOptions

SAMPLES = Path(__file__).parent / "samples"


def sample(name):
    return (SAMPLES / name).read_text(encoding="utf-8")


def batch_of(kind, content, *, name="data.csv", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        (batch,) = parse_file(kind, path, ReadOptions(**options)).batches
    return batch


def values(batch, *names):
    """A tuple a row, with times as text."""
    return [
        tuple(f"{v:%Y-%m-%d %H:%M}" if hasattr(v, "year") else v for v in row.values())
        for row in batch.parsed.rows.select(names).to_pylist()
    ]


def counts(batch):
    """Rows kept, merged and rejected."""
    return len(batch.parsed.rows), batch.merged_rows, len(reasons(batch))


def reasons(batch):
    return {row["row_number"]: row["reason"] for row in batch.parsed.rejected.to_pylist()}


def warnings(batch):
    return " ".join(batch.parsed.warnings)
