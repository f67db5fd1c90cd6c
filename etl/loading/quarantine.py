"""Telling of the rows in quarantine. `status` does, and need not wait for the readers."""

from gridward.engine.diagnostics import Diagnostic


def quarantine_warning(rows: int) -> Diagnostic:
    cause = f"Rows in quarantine: {rows:,}."
    return Diagnostic(
        "rows_in_quarantine", cause, fix="{command:rejected} lists them.", values={"rows": rows}
    )
