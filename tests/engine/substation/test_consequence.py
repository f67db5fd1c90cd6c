"""One failure's lost energy, against the slope of the layout's yearly energy in that rate."""

from dataclasses import replace

import pytest

from gridward.engine.substation import BUS_SCHEMES, bus_scheme_layout, evaluate_layout
from gridward.engine.substation.consequence import FailureLosses


def slope(layout, part, hours, **options):
    def energy(times):
        old = part.figures
        figures = replace(
            old,
            repair_hours=hours,
            failures_per_year=old.failures_per_year * times,
            active_failures_per_year=old.active_per_year * times,
        )
        parts = tuple(replace(p, figures=figures) if p is part else p for p in layout.components)
        found = evaluate_layout(replace(layout, components=parts), **options)
        return found.energy_not_served_mwh_per_year

    return (energy(2) - energy(1)) / part.figures.failures_per_year


@pytest.mark.parametrize("scheme", BUS_SCHEMES)
def test_it_is_the_layouts_energy_for_each_further_failure(scheme):
    layout = bus_scheme_layout(scheme)
    losses = FailureLosses(layout)
    for part in layout.components:
        if part.figures.failures_per_year:
            (found,) = losses.energy_mwh(part.id, [500])
            assert found == pytest.approx(slope(layout, part, 500), rel=1e-6), part.id


def test_a_line_that_is_left_alone_loses_what_it_cannot_carry():
    limited, ample = (bus_scheme_layout("ring", line_capacity_mw=mw) for mw in (15, 50))
    line = next(part.id for part in limited.components if part.kind == "line")
    more = FailureLosses(limited).energy_mwh(line, [0, 100])
    more -= FailureLosses(ample).energy_mwh(line, [0, 100])
    assert more == pytest.approx([0, (20 - 15) * 100])
