"""The work list with a row for each tower, as a crew needs it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import pyarrow as pa
import pyarrow.compute as pc

from gridward.app.studies.plan import wording
from gridward.engine.line import Line
from gridward.engine.plan import Work
from gridward.schema.results.plan import PlanTower

_AS_RECORDED = ("line_id", "tower_id", "structure_id", "condition", "latitude", "longitude")


def tower_rows(
    works: Sequence[Work], lines: Sequence[Line], stored: pa.Table, currency: str
) -> Iterator[PlanTower]:
    line_ids = {work.line_id for work in works}
    chosen = stored.filter(pc.is_in(stored["line_id"], pa.array(line_ids, pa.string())))
    recorded = {
        (row["line_id"], row["tower_id"]): row
        for row in chosen.select([*_AS_RECORDED, "is_presumed"]).to_pylist()
    }
    anchors = {line.line_id: list(compress(line.tower_ids, line.is_anchor)) for line in lines}
    designs = {
        line.line_id: dict(zip(line.tower_ids, line.design_winds, strict=True))
        for line in lines
        if line.line_id in line_ids
    }
    structures = pc.is_in(stored["structure_id"], chosen["structure_id"], skip_nulls=True)
    carried = defaultdict(set)
    for row in stored.filter(structures).select(["structure_id", "line_id"]).to_pylist():
        carried[row["structure_id"]].add(row["line_id"])
    for rank, work in enumerate(works, start=1):
        ends = anchors[work.line_id][work.section - 1 : work.section + 1]
        for tower_id in work.tower_ids:
            row = recorded[work.line_id, tower_id]
            stops = (tower_id,) if tower_id in work.anti_cascade_tower_ids else ()
            design, others = designs[work.line_id][tower_id], carried[row["structure_id"]]
            yield PlanTower(
                **row | {"is_presumed": bool(row["is_presumed"])},
                rank=rank,
                section=work.section,
                from_tower_id=ends[0],
                to_tower_id=ends[-1],
                role=work.role,
                treatment=wording.treatment(replace(work, anti_cascade_tower_ids=stops)),
                price_share=work.price / len(work.tower_ids),
                currency=currency,
                pays_throughout=work.pays_throughout,
                design_wind_ms=design.speed_ms if design else None,
                other_lines=", ".join(sorted(others - {work.line_id})) or None,
            )
