"""The import kind for saved queries."""

from gridward.etl.kinds.base import Kind
from gridward.schema.tables.queries import SavedQuery

QUERIES = Kind(name="queries", table=SavedQuery, synonyms={"name": ("title",), "query": ("sql",)})
