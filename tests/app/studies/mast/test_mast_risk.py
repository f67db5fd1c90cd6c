import json
import math

import numpy as np
import pytest
from typer.testing import CliRunner

from gridward.app.cli import program
from gridward.engine.errors import InputError
from gridward.engine.line.fragility import Curve
from gridward.engine.mast import MastCurves, mast_risk
from gridward.engine.weather import Gumbel
from tests.stored import codes

OWN_LAW = "mast_id,gumbel_loc_ms,gumbel_scale_ms,wind_zone,design_wind_ms,design"
CURVES = (
    "design,angle_deg,median_ms,dispersion",
    "L48,0,46,0.2",
    "L48,22.5,41,0.2",
    "L48,45,36,0.2",
)


def by_id(result):
    return {mast.mast_id: mast for mast in result.masts}


def test_design_winds_come_from_the_mast_its_zone_or_an_option(workspace, load):
    load("masts", OWN_LAW, "a,22,2,Coast,,", "b,22,2,inland,,", "c,22,2,inland,40,", "d,22,2,,,")

    usual = workspace.mast_risk()
    chosen = workspace.mast_risk(coastal_wind_ms=29, inland_wind_ms=30, design_wind_ms=25, years=10)

    def standings(result):
        return [(mast.design_wind_ms, mast.exceeds_design) for mast in result.masts]

    assert usual.masts[0].wind_50_year_ms == pytest.approx(22 - 2 * math.log(-math.log(0.98)))
    assert standings(usual) == [(33, False), (27, True), (40, False), (None, None)]
    assert standings(chosen) == [(29, True), (30, False), (40, False), (25, True)]
    assert [each.subjects for each in usual.diagnostics if each.code == "no_design_wind"] == [["d"]]
    first = chosen.masts[0]
    assert first.probability == pytest.approx(1 - math.exp(-10 * first.failures_per_year))


def test_the_stand_in_is_labelled_until_the_mast_has_curves(workspace, load):
    load("masts", OWN_LAW, "a,22,2,coastal,,")
    before = workspace.mast_risk("a")
    load("mast-curves", *CURVES)
    load("masts", "mast_id,design", "a,L48", name="designs.csv")

    stored = workspace.sql("SELECT curves, stand_in, is_stale FROM mast_risk_masts")
    after = workspace.mast_risk("a")

    assert "stand-in" in before.verdict
    assert before.diagnostics[0].label == "stand_in"
    assert stored.to_numpy().tolist() == [["stand-in", True, True]]
    assert "stand-in" not in after.model_dump_json()
    assert codes(after) == ["directions_alike"]


def test_a_station_gives_the_law_with_intervals_and_its_rose_weights_the_directions(
    workspace, load
):
    times = np.arange("2010", "2016", 6, dtype="datetime64[h]").astype("datetime64[m]")
    speeds = np.random.default_rng(0).gumbel(5, 2, len(times)).clip(1).round(1)
    rows = [f"S,{time}Z,{speed},270" for time, speed in zip(times, speeds, strict=True)]
    load("weather", "station_id,time,wind_speed_ms,wind_direction_deg", *rows)
    load("mast-curves", *CURVES)
    header = "mast_id,station_id,design,bearing_deg,gumbel_loc_ms,gumbel_scale_ms"
    load("masts", header, "face,S,l48,0,,", "corner,S,l48,45,,", "any,S,l48,,,", "own,S,l48,0,25,3")

    result, fit = workspace.mast_risk(), workspace.hazard_fit("S")
    masts = by_id(result)

    assert (masts["face"].gumbel_loc_ms, masts["own"].gumbel_loc_ms) == (fit.loc_ms, 25)
    assert masts["face"].failures_per_year < masts["any"].failures_per_year
    assert masts["any"].failures_per_year < masts["corner"].failures_per_year
    assert (
        masts["face"].probability_low < masts["face"].probability < masts["face"].probability_high
    )
    assert masts["own"].probability_low is None
    assert [masts[name].directions for name in ("own", "any")] == ["wind rose", "all alike"]
    # The western sector is 30° wide, and so meets the face at 0° to 15°.
    curves = [
        MastCurves({0: Curve(median_ms=m, dispersion=0.2)})
        for m in np.linspace(46, 46 - 10 / 3, 41)
    ]
    each = [mast_risk(Gumbel(loc_ms=25, scale_ms=3), curve).failures_per_year for curve in curves]
    assert masts["own"].failures_per_year == pytest.approx(np.mean(each), rel=2e-3)
    assert "short_record" in codes(result)
    assert "no_ice_estimate" in set(codes(fit)) - set(codes(result))


def test_one_bad_mast_does_not_stop_the_rest(workspace, load):
    header = "mast_id,station_id,design,gumbel_loc_ms,gumbel_scale_ms"
    load("masts", header, "a,nowhere,,,", "b,,typo,20,2", "c,,,20,2")

    result = workspace.mast_risk()

    assert [(mast.mast_id, mast.failures_per_year is None) for mast in result.masts] == [
        ("c", False),
        ("a", True),
        ("b", True),
    ]
    assert result.verdict.endswith("Left out: 2.")
    with pytest.raises(InputError, match=r'no mast design "typo".*import mast-curves'):
        workspace.mast_risk("b")
    load("stations", "station_id,gumbel_loc_ms,gumbel_scale_ms", "nowhere,20,2")
    assert workspace.sql("SELECT is_stale FROM mast_risk_results").is_stale.all()


def test_rows_that_cannot_be_studied_are_quarantined(load):
    header = "mast_id,latitude,longitude,gumbel_loc_ms,gumbel_scale_ms"
    result = load("masts", header, "a,38,,20,2", "b,,,20,", "c,,,,", "d,38,23,20,2")
    assert (result.loaded, result.rejected) == (1, 3)


def test_the_command_and_its_refusals(workspace, load):
    with pytest.raises(InputError, match="import masts"):
        workspace.mast_risk()
    load("masts", OWN_LAW, "007,22,2,coastal,,", "b,20,2,coastal,,")
    command = [
        "-w",
        str(workspace.path),
        "mast",
        "risk",
        "007",
        "--years",
        "30",
        "--format",
        "json",
    ]

    answer = json.loads(CliRunner().invoke(program, command).stdout)

    assert answer["masts"] == [workspace.mast_risk("007", years=30).masts[0].model_dump()]
    assert workspace.mast_risk(**answer["provenance"]["parameters"]).verdict == answer["verdict"]
    for options in ({"years": 0}, {"inland_wind_ms": -1}, {"confidence": 95}, {"masts": "x"}):
        with pytest.raises(InputError):
            workspace.mast_risk(**options)
