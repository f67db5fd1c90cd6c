import numpy as np
import pytest

from gridward.app.core.options.grid_supply import MissingRateOptions, SupplyOptions
from gridward.app.core.results import stored_provenance
from gridward.app.inputs.grid import supply
from gridward.app.inputs.grid.component_rates import with_rates
from gridward.engine.errors import InputError
from gridward.engine.grid.shed import ShedSolver
from tests.engine.grid.networks import built_in
from tests.stored import REFERENCE_TOWERS, rows, run

# The town hangs on two circuits of line L, and the mill on line M with a weaker second circuit.
GRID = {
    "buses": ["bus_id,load_mw", "plant,0", "town,100", "mill,60"],
    "branches": [
        "branch_id,from_bus,to_bus,reactance_pu,rating_mw,failures_per_year,repair_hours",
        "a,plant,town,0.1,150,9,9",
        "b,plant,town,0.1,150,9,9",
        "c,plant,mill,0.1,100,,",
        "d,plant,mill,0.1,70,,",
    ],
    "units": ["unit_id,bus_id,max_mw", "steam,plant,300"],
    "links": ["branch_id,line_id", "a,L", "b,L", "c,M"],
    "profiles": ["hour,demand_mw", "0,160", "12,80"],
}
TOWERS = [row.replace("L,", f"{line},", 1) for line in "LMN" for row in REFERENCE_TOWERS[1:]]
TABLES = {
    "stations": ["station_id,gumbel_loc_ms,gumbel_scale_ms", "S,14,2"],
    "towers": [REFERENCE_TOWERS[0], *TOWERS],
    "lines": ["line_id,station_id,people_served", "L,S,1", "M,S,900000", "N,S,1"],
    "outages": [
        "asset_id,start,end",
        "L,2021-01-01 00:00,2021-01-01 10:00",
        "L,2021-06-01 00:00,2021-06-02 06:00",
        "N,2022-12-31 00:00,2022-12-31 01:00",
    ],
}
BY_GRID = {"grid": "valley", "value_of_lost_load_per_mwh": 5000}


def written(folder, tables):
    folder.mkdir(exist_ok=True)
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    return folder


def says(sentences, words):
    return any(words in sentence for sentence in sentences)


@pytest.fixture(scope="module")
def valley(new_workspace, tmp_path_factory):
    workspace, folder = new_workspace(), written(tmp_path_factory.mktemp("files"), TABLES)
    workspace._publishes_each_change = False
    for kind in TABLES:
        workspace.import_files(kind, folder / f"{kind}.csv")
    workspace.import_files("grid", written(folder / "valley", GRID))
    return workspace


def test_the_command_gives_the_shed_and_stores_it(valley, capsys):
    words = ("grid", "shed", "rts24", "--out", "21,22", "--out", "23", "--format", "json")
    answer = run(capsys, valley, *words).json
    assert (answer["shed_mw"], answer["served_mw"]) == (116, 2734)
    assert answer["verdict"].endswith("116 MW of 2,850 MW (4.1%), for want of branch capacity.")
    stored = "SELECT round(sum(shed_mw), 3) FROM grid_shed_buses WHERE grid_id = 'rts24'"
    assert rows(valley, stored) == [(116,)]


def test_the_shed_is_explained_island_by_island(valley):
    found = valley.grid_shed("valley", out=["a", "b", "c"], profile_hour=13, load_factor=3)
    parts = [(p.bus_ids, p.shortage_mw, p.congestion_mw) for p in found.islands]
    assert parts == [(["town"], 150, 0), (["mill", "plant"], 0, 20)]
    assert "150 MW for want of generation and 20 MW for want of branch" in found.verdict


@pytest.mark.parametrize(
    ("study", "options", "message"),
    [
        ("grid_shed", {"grid": "rts24", "out": [99]}, '"99" is not among the grid\'s branches'),
        ("grid_shed", {"grid": "rts24", "profile_hour": 24}, "has no hour 24"),
        ("grid_adequacy", {"grid": "gb29"}, "No branch or unit of gb29 has both"),
        ("line_compare", {"line": "N", **BY_GRID, "grid": "gb29"}, "gb29 is linked to a line"),
        ("line_compare", {"line": "L", "grid": "valley"}, "needs a price"),
        ("line_compare", {"line": "L", "people": 5, "load_mw": 5, **BY_GRID}, "not both"),
        ("line_compare", {"line": "L", "also_out": "d"}, "also-out applies only where a grid"),
    ],
)
def test_what_cannot_be_studied_is_refused(valley, study, options, message):
    with pytest.raises(InputError, match=message):
        getattr(valley, study)(**options)


def test_a_feeder_buys_upstream_and_counts_on_the_weather_only_if_told():
    def shed_mw(**options):
        fed = supply.supplied(built_in("ieee33"), SupplyOptions(**options), usual_share=0)
        return ShedSolver(fed.network).shed_mw(load_factor=4), fed.warnings

    short_mw, warnings = shed_mw()
    assert short_mw == pytest.approx(4 * 3.715 - 10)
    assert says(warnings, "cut off from upstream")
    assert says(warnings, "0% is counted on")
    assert shed_mw(upstream_mw=3)[0] == pytest.approx(short_mw - 3)
    assert shed_mw(intermittent_share=0.5)[0] == pytest.approx(short_mw - 3.9 / 2)


def test_options_fill_only_the_gaps_in_the_rates():
    rts24, gb29 = built_in("rts24"), built_in("gb29")
    options = MissingRateOptions(failures_per_100_km_years=2, branch_repair_hours=10)
    assert np.array_equal(
        with_rates(rts24, options).network.branches.failures_per_year,
        rts24.branches.failures_per_year,
    )
    rated = with_rates(gb29, options)
    assert rated.network.branches.failures_per_year[0] == pytest.approx(2 * 1.47)
    assert (len(rated.missing["branch"]), len(rated.missing["unit"])) == (0, 66)


def test_adequacy_takes_the_measured_rates_and_names_the_missing_ones(valley):
    found = valley.grid_adequacy("valley", simulated_years=2000)
    (line,) = found.components
    assert (line.component_id, line.rate_source) == ("L", "outage log")
    assert (line.failures_per_year, line.repair_hours) == (1, 20)
    town = found.buses[0]
    assert (
        abs(town.energy_not_served_mwh_per_year - 75 * 20 * 8760 / 8780)
        < 3 * town.energy_not_served_mwh_per_year_error
    )
    assert (found.branches_without_rate, found.units_without_rate) == (2, 1)
    assert "Components with no rate, left out: 3." in found.verdict
    assert "hours of load repeated all year" in found.verdict
    assert says(found.warnings, "branches c, d")
    assert says(found.assumptions, "No failure is on record for line M, so half a failure")


def test_the_measured_rates_follow_the_window_of_the_basis(valley):
    def adequacy():
        return valley.grid_adequacy("valley", simulated_years=100)

    whole_log = adequacy().provenance.result_id
    valley.set_basis(start="2021", end="2025")
    try:
        assert stored_provenance(valley, whole_log).is_stale
        found = adequacy()
    finally:
        valley.set_basis(start=None, end=None)

    assert found.components[0].failures_per_year == pytest.approx(2 / 4, rel=1e-3)
    assert not found.provenance.is_stale


def test_a_line_is_priced_by_the_mean_shed_of_all_its_branches(valley, capsys):
    flags = ("--grid", "valley", "--value-of-lost-load-per-mwh", 5000, "--format", "json")
    answer = run(capsys, valley, "line", "compare", "L", "--strategy", "do-nothing", *flags).json
    assert (answer["load_mw"], answer["grid_id"]) == (75, "valley")
    (cost,) = answer["strategies"]
    assert cost["indirect_cost"] == pytest.approx(cost["failures_per_year"] * 60 * 216 * 75 * 5000)
    assert says(answer["assumptions"], "other lines that fall in the same storm")


def test_a_line_that_sheds_nothing_says_with_what_it_would(valley):
    found = valley.line_compare("M", strategies=["do-nothing"], **BY_GRID)
    assert found.strategies[0].indirect_cost == 0
    assert says(found.warnings, "branch d, with which the outage adds 60 MW")


def test_a_plan_charges_each_line_its_own_shed_and_goes_stale_with_the_grid(valley, tmp_path):
    plan = valley.plan(budget=140_000, also_out=["d"], hourly_load="constant", **BY_GRID)
    priced = {row.line_id: (row.outage_priced_by, row.outage_load_mw) for row in plan.lines}
    assert priced == {"L": ("grid", 100), "M": ("grid", 60), "N": ("people_served", None)}
    assert {work.line_id for work in plan.work} == {"L"}
    assert says(plan.warnings, "No branch of grid valley is linked to line N")
    assert not plan.provenance.is_stale
    links = written(tmp_path, {"links": ["grid_id,branch_id,line_id", "valley,d,N"]})
    valley.import_files("grid-links", links / "links.csv")
    assert rows(valley, "SELECT is_stale FROM results WHERE study = 'plan'") == [(True,)]
    valley.undo(rows(valley, "SELECT max(load_id) FROM loads")[0][0])
