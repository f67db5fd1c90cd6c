"""What assets and their failures cost, and where each figure comes from."""

import numpy as np
import pytest

from gridward.app.core.options.costs import ConsequenceOptions
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.asset_consequences import AssetConsequences
from gridward.engine.errors import InputError
from tests.preparing import prepared

VOLL = {"value_of_lost_load_per_mwh": 1000}


@prepared
def register(workspace, load):
    load("substations", "substation_id", "S")
    load(
        "assets",
        "asset_id,asset_class,substation_id,name,voltage_kv,length_km,replacement_cost,failure_cost",
        "own,power_transformer,,,,,100,400",
        "bare,power_transformer,,,264,,,",
        "fed,power_transformer,S,T1,132,,1000,",
        "k20,breaker_lower,,,20,,,",
        "k150,breaker_upper,,,150,,,",
        "k400,breaker_upper,,,400,,,",
        "c400,coupler_upper,,,400,,,",
        "wire,cable,,,132,3,,",
        "odd,gadget,,,,,,",
    )
    load(
        "asset-prices",
        "asset_class,from_voltage_kv,replacement_cost,failure_cost,lead_time_years",
        "breaker,0,10,10,2",
        "breaker,300,30,,",
        "breaker_upper,380,70,,",
        "line,0,5,,",
        "braker,0,1,,",
    )
    load("lines", "line_id,people_served,length_km", "A,1000,10", "B,200,")
    load(
        "towers",
        "line_id,tower_id,position,role,structure_id",
        "A,1,1,anchor,X",
        "A,2,2,suspension,",
        "A,3,3,anchor,",
        "B,1,1,anchor,X",
        "B,2,2,anchor,",
    )
    load(
        "layouts",
        "layout_id,component_id,kind,connects_to,load_mw",
        "S,in,source,T1,",
        "S,T1,transformer,town,",
        "S,town,load,,10",
    )


def costs(workspace, *ids, **options):
    with reading_inputs(workspace) as inputs:
        consequences = AssetConsequences(inputs, ConsequenceOptions(**options))
    return consequences.of(ids)


def codes(found):
    return [each.code for each in found.warnings]


def test_an_assets_own_consequence_comes_on_top_of_its_new_unit(register):
    found = costs(register, "own", **VOLL)
    assert (found.new_unit[0], found.final_failure[0]) == (100, 400)
    assert found.risk_per_year(np.array([0.1]), np.array([0.0])) == pytest.approx([50])
    assert found.defect[0] == pytest.approx(3 + (400 - 10) * 48 / 720)
    assert (found.price_source[0], found.failure_source[0]) == ("own", "own")
    assert codes(found) == ["prices_unused"]


def test_the_nearest_row_of_prices_holds_column_by_column(register):
    found = costs(register, "k400", "c400", "k150", "k20")
    assert found.new_unit.tolist() == [70, 30, 10, 10]
    assert found.final_failure.tolist() == [10] * 4
    assert found.lead_time_years.tolist() == [2] * 4
    assert found.criticality.tolist() == ["C4", "C3", "C1", "C1"]  # against a median of 30
    assert costs(register, "c400").criticality.tolist() == ["C3"]


def test_stand_ins_follow_voltage_and_length_and_are_labelled(register):
    found = costs(register, "bare", "wire", "odd", "own")
    assert found.new_unit.tolist() == [2_800_000, 3_000_000, 150_000, 100]
    assert np.isnan(found.painting).all()
    (said,) = (each for each in found.warnings if each.code == "stand_in_prices")
    assert (said.label, said.subjects) == ("stand_in", ("bare", "wire", "odd"))


def test_a_lines_parts_take_the_outage_of_every_line_that_they_carry(register):
    found = costs(register, "A/1", "A/2", "A", "B")
    assert found.new_unit.tolist() == [223_378, 68_439, 50, 5]
    assert found.final_failure == pytest.approx([1200 * 37.5, 37_500, 37_500.5, 7_500.5])
    assert found.defect[2] == pytest.approx(2.5 + 37_500 * 8 / 216)
    assert set(found.failure_source) == {"line"}
    assert "priced_as_one_km" in codes(found)


def test_a_layout_prices_the_lost_load_once_that_has_a_price(register):
    found = costs(register, "fed", **VOLL)
    assert found.final_failure[0] == 100 + 10 * 720 * 1000
    assert found.defect[0] == 30 + 10 * 48 * 1000
    assert found.failure_source[0] == "layout"
    assert {"layouts_unpriced", "stand_in_consequences"} <= set(codes(costs(register, "fed")))


def test_a_grid_prices_the_branch_that_has_an_assets_id(register, tmp_path):
    (folder := tmp_path / "net").mkdir()
    for name, text in {
        "buses": "bus_id,load_mw\n1,0\n2,25",
        "branches": "branch_id,from_bus,to_bus,reactance_pu,rating_mw\n"
        "bare,1,2,0.1,20\nx,1,2,0.1,20",
        "units": "unit_id,bus_id,max_mw\ng,1,100",
    }.items():
        (folder / f"{name}.csv").write_text(text + "\n")
    register.import_files("grid", folder)
    found = costs(register, "bare", "A/2", grid="net", **VOLL)
    assert found.final_failure == pytest.approx([280_000 + (25 - 20) * 720 * 1000, 37_500])
    assert found.failure_source.tolist() == ["grid", "line"]


def test_another_currency_needs_a_rate_only_for_stand_ins(register):
    assert costs(register, "k20", currency="USD").new_unit[0] == 10
    assert costs(register, "bare", currency="USD", exchange_rate=2).new_unit[0] == 5_600_000
    with pytest.raises(InputError, match=r"stand-in price .* is in euros.*--exchange-rate"):
        costs(register, "bare", currency="USD")


def test_an_empty_register_has_no_costs(workspace):
    assert not len(costs(workspace).new_unit)
