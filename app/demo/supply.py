"""A synthetic log of interruptions at the synthetic substations, with a few storm days."""

from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from gridward.schema.sql import Row

_PER_POINT_YEAR, _STORMS_PER_YEAR = 1.2, 0.6
_MW_PER_CUSTOMER = 0.0012
_CAUSES = ("weather", "ageing_wear", "human_factor", "unknown")


def interruptions(points: Sequence[str], start: datetime, end: datetime) -> list[Row]:
    random, span = np.random.default_rng(2), end - start - timedelta(days=3)
    customers = dict(zip(points, random.integers(20, 300, len(points)) * 100, strict=True))
    years = span.days / 365

    def row(point: str, began: datetime, minutes: float, cause: str) -> Row:
        return {
            "point_id": point,
            "start": began.replace(microsecond=0),
            "end": (began + timedelta(minutes=minutes)).replace(microsecond=0),
            "customers": int(customers[point]),
            "load_mw": round(customers[point] * _MW_PER_CUSTOMER * random.uniform(0.5, 1), 1),
            "cause": cause,
            "caveat": "The interruptions are synthetic.",
        }

    rows = []
    for point in points:
        for share in random.random(random.poisson(_PER_POINT_YEAR * years)):
            minutes = 0.2 if random.random() < 0.4 else random.lognormal(np.log(25), 0.8)
            rows.append(row(point, start + share * span, minutes, str(random.choice(_CAUSES))))
    for share in random.random(random.poisson(_STORMS_PER_YEAR * years)):
        for point in random.choice(points, random.integers(3, 9), replace=False).tolist():
            began = start + share * span + timedelta(hours=random.uniform(0, 4))
            rows.append(row(point, began, random.lognormal(np.log(200), 0.5), "weather"))
    return sorted(rows, key=lambda each: each["start"])
