"""The shape of a view's definition."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import BaseModel


@dataclass(frozen=True, kw_only=True)
class View:
    name: str
    comment: str
    query: str
    columns: Mapping[str, str]
    """Comments by column name. Entries that the query does not select are ignored."""


def table_comment(model: type[BaseModel]) -> str:
    return inspect.cleandoc(model.__doc__ or "").replace("\n", " ")


def column_comments(*models: type[BaseModel]) -> dict[str, str]:
    """The models' attribute docstrings; where two share a name, the later model's."""
    return {
        name: (field.description or "").replace("\n", " ")
        for model in models
        for name, field in model.model_fields.items()
    }
