"""A real network, from its map to a plan.

The station is in Germany, the curves are borrowed, and the towers' state and the people served are
made up. So this tests the chain, and says nothing of the real lines.
"""

import pytest

from gridward.engine.cost import Costs, life_cycle_cost
from tests.stored import rows, run

TOWERS = "towers/osm_kallakurichi_overpass.json"
WIND = "weather/dwd_hourly_wind/stundenwerte_FF_01490_19650101_20231231_hist.zip"
BUDGET, PEOPLE = 20_000_000, 50_000


@pytest.mark.thorough
def test_from_import_to_a_plan(workspace, public_data, load, capsys):
    workspace.import_files("towers", public_data / TOWERS, values={"condition": "corroded"})
    workspace.import_files("weather", public_data / WIND)
    flags = "--budget", BUDGET, "--station", 1490, "--default-people", PEOPLE, "--format", "json"
    plan = run(capsys, workspace, "plan", *flags).json

    assert (len(plan["lines"]), plan["skipped"], plan["proven_optimal"]) == (63, [], False)
    assert 0.99 * BUDGET < plan["spend"] <= BUDGET
    assert plan["spend"] == sum(work["price"] for work in plan["work"])
    assert plan["gain_over_worst_first"] > 0
    assert plan["gain_over_whole_lines"] > 0
    assert any("borrowed" in warning for warning in plan["warnings"])
    assert any("km from" in warning for warning in plan["warnings"])
    treated = [tower for work in plan["work"] for tower in work["tower_ids"]]
    assert len(set(treated)) == len(treated) == plan["towers_treated"]

    # Record the work as done on the line with the most, and study it afresh.
    sharing = "SELECT line_id FROM towers QUALIFY count(*) OVER (PARTITION BY tower_id) > 1"
    line, shares_towers = plan["lines"][0], {name for (name,) in rows(workspace, sharing)}
    alone = next(each for each in plan["lines"] if each["line_id"] not in shares_towers)
    new = {tower: work["treatment"] for work in plan["work"] for tower in work["tower_ids"]}
    query = "SELECT tower_id, position, role, latitude, longitude FROM towers WHERE line_id = '{}'"
    for each in (line, alone):
        copy = f"after-{each['line_id']}"
        towers = [
            f"{copy},{name},{position},{role or ''},{y},{x},{new.get(name, 'corroded')}"
            for name, position, role, y, x in rows(workspace, query.format(each["line_id"]))
        ]
        header = "line_id,tower_id,position,role,latitude,longitude,condition"
        load("towers", header, *towers, name=f"{copy}.csv")
        risk = workspace.line_risk(copy, station="1490", method="exact")
        assert each["failures_per_year_after"] == pytest.approx(risk.failures_per_year, rel=1e-4)
    anchors = sum(tower.per_year for tower in risk.towers if tower.role == "anchor")
    cost = life_cycle_cost(
        Costs(people=PEOPLE),
        failures_per_year=risk.failures_per_year,
        suspension_lost_per_year=risk.towers_lost_per_year - anchors,
        anchors_lost_per_year=anchors,
    )
    assert alone["towers_treated"]
    assert alone["loss_after"] == pytest.approx(cost.total_cost, rel=1e-4)
