"""The Roy Billinton Test System, beside the figures that CompositeSystems.jl publishes."""

import math

import pytest


def test_generation_alone_and_the_load_points(workspace, public_data):
    workspace._publishes_each_change = False
    workspace.import_files("grid", public_data / "grids" / "rbts")
    found = workspace.grid_adequacy("RBTS", simulated_years=3000)
    assert found.generation_loss_hours_per_year == pytest.approx(1.09156, abs=5e-6)
    assert found.generation_energy_not_served_mwh_per_year == pytest.approx(9.86135, abs=5e-6)
    buses = {row.bus_id: row for row in found.buses}
    published = {"6": ((127.67, 5.64), (10.37, 0.45)), "3": ((9.80, 1.37), (1.22, 0.13))}
    for bus, (energy, hours) in published.items():
        row = buses[bus]
        for (value, error), (theirs, their_error) in (
            (
                (row.energy_not_served_mwh_per_year, row.energy_not_served_mwh_per_year_error),
                energy,
            ),
            ((row.loss_hours_per_year, row.loss_hours_per_year_error), hours),
        ):
            assert abs(value - theirs) < 2 * math.hypot(error, their_error)
    # Line 5-6 alone leaves bus 6 without 122.40 MWh, and all else adds under half a percent.
    assert (
        abs(buses["6"].energy_not_served_mwh_per_year - 122.40)
        < 3 * buses["6"].energy_not_served_mwh_per_year_error
    )
    assert all(buses[bus].energy_not_served_mwh_per_year < 0.2 for bus in "245")
