import numpy as np
from scipy.spatial.distance import pdist

from gridward.app.charts.network import Classes, Values, network_chart
from gridward.app.charts.network_labels import name_offsets
from gridward.app.charts.network_layout import bus_places
from gridward.engine.grid.network import Network
from tests.app.ui.driving import press, run, verdict, visit
from tests.engine.grid.networks import built_in
from tests.etl.formats.grids.test_grid_tables import EXAMPLE


def network_of(buses, pairs):
    return Network.from_rows(
        buses=[{"bus_id": number} | bus for number, bus in enumerate(buses)],
        branches=[
            {"branch_id": number, "from_bus": start, "to_bus": end, "reactance_pu": 1}
            for number, (start, end) in enumerate(pairs)
        ],
        units=[{"unit_id": 1, "bus_id": 0}],
    )


def test_a_large_lattice_is_drawn_as_one_and_separate_parts_keep_apart():
    side = 20
    pairs = [(n, n + 1) for n in range(side**2) if (n + 1) % side]
    pairs += [(n, n + side) for n in range(side**2 - side)] + [(400, 401)]
    places = bus_places(network_of([{}] * 403, pairs))
    truth = np.column_stack(np.divmod(np.arange(side**2), side))
    assert np.corrcoef(pdist(places[: side**2]), pdist(truth))[0, 1] > 0.99
    assert pdist(places).min() > 0.5


def test_coordinates_are_kept_and_a_bus_without_any_joins_its_neighbours():
    buses = [{"latitude": 60, "longitude": east} for east in (179, -179, -177, -175)]
    places = bus_places(network_of([*buses, {}], [(0, 4), (4, 1), (1, 2), (2, 3)]))
    assert np.diff(places[:4, 0]).round(9).tolist() == [1, 1, 1]
    assert places[0, 0] < places[4, 0] < places[1, 0]


def test_buses_at_one_site_are_moved_apart():
    sites = [{"latitude": north, "longitude": 5} for north in (50, 50, 50, 51)]
    dots = network_chart(network_of(sites, [(0, 1), (1, 2), (2, 3)])).layer[1].data
    assert pdist(dots[["x", "y"]]).min() > 25


def test_the_names_of_crowded_buses_cover_no_other_name_and_no_bus():
    places = np.random.default_rng(0).uniform(0, 200, (40, 2))
    names = [str(100 + bus) for bus in range(40)]
    offsets = name_offsets(places, np.full(40, 4), names, np.empty((0, 4)), font_size=10)
    named = np.flatnonzero(np.isfinite(offsets[:, 0]))
    assert len(named) >= 30
    middles, half = places + offsets, np.array([8, 5])  # of three digits
    for bus in named:
        assert np.hypot(*offsets[bus]) < 25
        assert (np.abs(middles[bus] - places) >= half + 4).any(axis=1).all()
        assert (np.abs(middles[bus] - middles[named[named != bus]]) >= 2 * half).any(axis=1).all()


def test_a_name_leaves_the_side_of_its_branch():
    towards_upper_right = np.array([[0.0, 0, 90, 60]])
    ((right, up),) = name_offsets(
        np.zeros((1, 2)), np.array([4]), ["101"], towards_upper_right, font_size=10
    )
    assert min(right, up) <= 0


def test_parallel_circuits_lie_apart_and_marked_parts_have_layers_of_their_own():
    chart = network_chart(
        built_in("rts24"),
        branches=Classes({"Out": ["25", "26"], "Empty": []}),
        buses=Values("Shed (MW)", {"6": 136, "7": 0}),
    )
    plain, out, _, shedding, *_ = (layer.data for layer in chart.layer)
    assert (len(plain), list(out.id), list(shedding.id)) == (36, ["25", "26"], ["6"])
    assert 4 < pdist(out[["x", "y"]]).item() < 7


def test_uploaded_tables_make_a_grid_whose_branches_can_be_linked(empty):
    empty.add("lines", line_id="L")
    app = visit("import-files", kind="grid")
    app.file_uploader[0].set_value([(n, text.encode(), "text/csv") for n, text in EXAMPLE.items()])
    assert verdict(run(app)).startswith("One question needs an answer")
    app.text_input(key="question:values:grid_id").set_value("../north")
    assert verdict(press(run(app), "Load")).startswith("Loaded 12 of 12")
    assert [path.name for path in (empty.path / "uploads" / "grid").iterdir()] == ["___north"]

    app = visit("grids")
    assert verdict(app).startswith("../north has 3 buses and 3 branches")
    press(app, "Link a branch")
    app.selectbox(key="link_branch").set_value("2")
    app.selectbox(key="link_line").set_value("L")
    press(app, "Save")
    assert [(x.branch_id, x.line_id) for x in empty.grid_show("../north").links] == [("2", "L")]
    press(press(app, "Remove a link"), "Remove")
    assert empty.grid_show("../north").links == []
