"""The built-in tables of the health score.

Their figures are those for 132 kV in Ofgem's Common Network Asset Indices Methodology (CNAIM) 2.1,
as Utiligize tabulated them for its R package (MIT). The layout and the words are ours.
"""

import csv
from importlib.resources import files


def built_in_rows(name: str) -> list[dict[str, str]]:
    """The rows of models, grades or lookups, as text."""
    text = (files(__name__) / f"{name}.csv").read_text("utf-8")
    return list(csv.DictReader(text.splitlines()))
