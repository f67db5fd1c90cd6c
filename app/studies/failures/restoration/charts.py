"""How long the supply stays off."""

from gridward.app.studies.failures.repairs.charts import chart

__all__ = ["chart"]
