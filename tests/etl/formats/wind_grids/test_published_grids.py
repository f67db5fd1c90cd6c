"""Real files, against figures that were worked out from them with other tools."""

import shutil

import numpy as np
import pytest

from gridward.engine.errors import InputError
from tests.etl.formats.wind_grids.made import Read


@pytest.fixture
def grids(public_data):
    return public_data / "storms" / "grids"


def test_old_era5_is_unpacked_and_goes_round_the_world(grids):
    read = Read(grids / "era5_old_i10fg_global.nc")
    assert read.highest == ((38.283, 18.5, 133.75), "", "2011-08-01T00:00")
    assert (read.grid.mesh.shape, read.row["measure"]) == ((721, 1440), "gust")
    assert read.peaks(51.5, -0.25) == pytest.approx(3.558, abs=1e-3)
    assert read.peaks(51.5, -0.125) == pytest.approx(
        (read.peaks(51.5, -0.25) + read.peaks(51.5, 0)) / 2
    )

    london = Read(grids / "era5_old_i10fg_global.nc", assets=[(51.5, -0.225), (51.6, 0.4)])
    assert london.row["points"] < 200
    assert (london.row["west_deg"], london.row["east_deg"]) == (-1.25, 1.5)
    assert london.peaks(51.5, -0.125) == pytest.approx(read.peaks(51.5, -0.125))


def test_new_era5_has_uneven_steps_and_a_number_that_is_no_ensemble(grids):
    read = Read(grids / "era5_new_u10_v10_bengal.nc")
    assert read.highest == ((16.380, 17.75, 87.75), "", "2025-05-28T23:00")
    assert (read.row["measure"], read.row["members"], read.row["times"]) == ("mean", 1, 30)
    assert read.footprint.hour[:6].tolist() == [0, 6, 12, 18, 23, 24]
    puri = read.at(19.75, 85.75).speed_ms[0]
    assert puri.max() == pytest.approx(6.334, abs=1e-3)
    assert read.grid.end_time[puri.argmax()] == np.datetime64("2025-05-28T06")


def test_st_jude_keeps_its_control_and_its_gaps_and_leaves_no_index(grids, tmp_path):
    path = shutil.copyfile(grids / "ecmwf_ens_st_jude_2013.grib", tmp_path / "jude")
    read = Read(path)
    assert list(tmp_path.iterdir()) == [path]
    assert read.highest == ((48.631, 50.25, -9.75), "23", "2013-10-28T06:00")
    assert read.grid.members == tuple(map(str, range(51)))
    assert read.grid.mesh.shape == (31, 48)
    assert (str(read.footprint.start_time), read.grid.longest_gap_hours) == (
        "2013-10-27 21:00:00",
        3,
    )
    peaks = read.peaks(51.75, 0)
    figures = peaks.min(), peaks[27], peaks.max(), np.median(peaks), peaks[0]
    assert figures == pytest.approx((16.123, 37.670, 37.670, 28.202, 32.625), abs=1e-3)
    assert ((peaks > 25).sum(), (peaks > 30).sum()) == (38, 18)


def test_a_gust_of_joachim_holds_over_the_six_hours_before_its_valid_time(grids):
    read = Read(grids / "ecmwf_joachim_2011_gust.grib")
    assert read.highest == ((39.742, 47, -3.5), "", "2011-12-16T00:00")
    nantes = read.at(47, -1.5).speed_ms[0]
    assert nantes.max() == pytest.approx(32.614, abs=1e-3)
    assert read.grid.start_time[nantes.argmax()] == np.datetime64("2011-12-16T06")
    assert read.grid.longest_gap_hours == 0


def test_gfs_gives_its_gust_and_the_v_that_shares_a_message_with_u(grids):
    path = grids / "gfs.t12z.pgrbf120.2p5deg.grib2"
    gust, mean = Read(path), Read(path, values={"measure": "mean"})
    assert gust.row["storm_id"] == "gfs.t12z.pgrbf120.2p5deg"
    assert gust.highest == ((30.7, -70, 172.5), "", "2011-01-15T12:00")
    assert mean.highest == ((24.273, -72.5, 172.5), "", "2011-01-15T12:00")
    assert (gust.peaks(52.5, -7.5), mean.peaks(52.5, -7.5)) == pytest.approx(
        (21.6, 10.810), abs=1e-3
    )
    assert gust.at(52.5, -7.5).direction_deg == pytest.approx(
        180 + np.degrees(np.arctan(5.39 / 9.37))
    )


def test_lothar_is_one_maximum_over_three_days_with_rising_latitudes(grids):
    read = Read(grids / "fp_lothar_crop-test.nc")
    assert read.highest == ((38.631, 53.620, 3.380), "", "1999-12-27T18:00")
    assert str(read.footprint.start_time) == "1999-12-24 19:00:00"
    assert read.row["peak_as_given_ms"] == pytest.approx(38.631, abs=1e-3)
    assert read.peaks(52.380, 4.900) == pytest.approx(26.047, abs=0.02)
    assert np.isnan(read.peaks(48.85, 2.35))


def test_cosmo_is_placed_by_its_true_coordinates(grids):
    read = Read(grids / "cosmoe_vmax_2018010300.nc")
    assert read.highest == ((36.427, 46.960, 9.971), "11", "2018-01-03T17:00")
    assert (read.row["layout"], read.row["members"], read.row["times"]) == ("curved", 21, 24)
    peaks = read.peaks(47, 10)
    assert (peaks.min(), peaks.max(), np.median(peaks)) == pytest.approx(
        (11.102, 22.672, 17.313), abs=2e-3
    )
    assert np.isnan(read.peaks(0, 0)).all()


def test_open_meteo_has_a_member_without_a_suffix_and_unix_times_in_utc(grids):
    read = Read(grids / "open_meteo_ensemble_berlin.json")
    assert read.highest == ((9.2, 52.5, 13.375), "03", "2026-10-01T10:00")
    assert read.peaks(52.5, 13.375) == pytest.approx([8.6, 8.1, 7.2, 9.2, 8.0, 8.4])
    assert str(read.footprint.start_time) == "2026-09-30 22:00:00"


def test_tracks_in_netcdf_are_sent_to_their_own_kind(grids):
    with pytest.raises(InputError, match="import it as tracks"):
        Read(grids.parent / "tracks" / "ibtracs_50_storms.nc")
