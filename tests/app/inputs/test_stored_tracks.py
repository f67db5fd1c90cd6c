"""Stored tracks as the engine's."""

import numpy as np
import pytest

from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.footprints import read_footprint
from gridward.app.inputs.tracks import read_archive, read_storm_tracks
from gridward.engine.errors import InputError
from gridward.engine.hazard.tracks import CycloneSettings
from tests.stored import import_rows

HEADER = "storm_id,time,lat,lon,wind_10min_ms,name,agency_storm_id,archive,nature,year"


def fixes(storm, day, wind, about):
    return [f"{storm},{day}T{hour}:00Z,1{hour[1]},88,{wind},{about}" for hour in ("00", "06")]


@pytest.fixture(scope="module")
def stored(new_workspace):
    workspace = new_workspace()
    import_rows(
        workspace,
        "tracks",
        HEADER,
        *fixes("a", "2001-05-01", 20, "Iota,A,past,,"),
        *fixes("a", "2001-09-01", 46.5, "Iota,A,past,,"),
        *fixes("b", "2005-05-01", 30, "Kappa,B,past,,"),
        *fixes("b-again", "2005-05-01", 30, "Kappa,B,past,,"),
        *fixes("c", "1951-05-01", "", ",,past,,"),
        *fixes("d", "2020-05-01", 30, ",,past,forecast,"),
        *fixes("s0", "2001-05-01", 30, ",,made,synthetic,0"),
        *fixes("s9", "2001-05-01", 30, ",,made,synthetic,9"),
    )
    more = fixes("t0", "2001-05-01", 30, ",,made,synthetic,0")
    import_rows(workspace, "tracks", HEADER, *more, name="more.csv")
    with reading_inputs(workspace) as inputs:
        yield inputs


def test_a_storm_is_its_strongest_unbroken_part(stored):
    storm = read_storm_tracks(stored, "a", CycloneSettings())
    assert (storm.storm_id, storm.averaging_minutes) == ("a", 10)
    np.testing.assert_allclose(storm.tracks[0].wind_ms, [50, 50])
    assert [each.code for each in storm.warnings] == ["gap_in_track"]
    assert ("tracks", "a") in stored.used


@pytest.mark.parametrize(
    ("name", "refusal"),
    [
        ("kappa", r'2 storms are called "kappa": b \(from 2005-05-01\), b-again'),
        ("c", "fewer than two"),
        ("z", "There is no storm"),
        ("Iotta", 'Did you mean "Iota"'),
        ("Iota 2002", "There is no storm"),
    ],
)
def test_a_storm_that_cannot_be_used_is_refused(stored, name, refusal):
    with pytest.raises(InputError, match=refusal):
        read_footprint(stored, name, FootprintOptions())


def test_an_archive_counts_each_storm_once_and_no_year_before_its_winds(stored):
    past = read_archive(stored, "past", CycloneSettings())
    assert (past.storm_ids, past.years) == (("a", "a", "b"), 5)
    assert [each.code for each in past.warnings] == ["tracks_without_wind"]
    assert read_archive(stored, "made", CycloneSettings()).years == 11
