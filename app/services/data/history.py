"""The loads of a workspace, and taking them back."""

from gridward.app.core.folder import Folder
from gridward.engine.errors import InputError
from gridward.etl.loading.undo import undo_loads
from gridward.schema.results.base import Report


def undo(workspace: Folder, *load_ids: int) -> Report:
    """Take back imports or edits by their load numbers. What they replaced stands again."""
    if not load_ids:
        raise InputError("Name the loads to undo.", fix="{command:loads} lists them.")
    with workspace._changing() as connection:
        undo_loads(connection, load_ids)
    return Report(verdict=f"Undid load {', '.join(map(str, load_ids))}.")
