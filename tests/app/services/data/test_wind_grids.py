"""A wind grid in a workspace: its file through imports, undo, prune, backup and restore."""

import shutil

import numpy as np
import pytest

from gridward.app import Workspace
from gridward.app.core.options.storms import FootprintOptions
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.footprints import read_footprint
from gridward.engine.errors import InputError
from gridward.engine.hazard.footprint import Places, peaks_ms
from tests.app.services.maintenance.workspaces import configure
from tests.etl.formats.wind_grids.made import netcdf
from tests.stored import column, run

WIDE = {"latitude": range(60, 40, -1), "longitude": range(-10, 20)}


def files(workspace):
    return sorted(workspace.path.glob("store.duckdb.arrays/*"))


def footprint(workspace, **options):
    with reading_inputs(workspace) as inputs:
        return read_footprint(inputs, "gale", FootprintOptions(**options))


def peak_ms(workspace, latitude=52, longitude=0.5, **options):
    return peaks_ms(footprint(workspace, **options)[0], Places(latitude, longitude)).item()


@pytest.fixture
def gale(workspace, tmp_path):
    def gale(gust_ms=28, **options):
        path = netcdf(tmp_path / "gale.nc", i10fg=gust_ms, **WIDE)
        return workspace.import_files("wind-grids", path, **options)

    return gale


@pytest.mark.thorough
def test_a_correction_is_undone_and_then_pruned(workspace, publishing, gale):
    gale(dry_run=True)
    assert files(workspace) == []
    assert (gale().loaded, gale().loaded, peak_ms(workspace)) == (1, 0, pytest.approx(20))
    assert peak_ms(workspace, gust_factor=1.6) == pytest.approx(17.5)
    corrected = gale(42).files[0].load_id
    workspace.prune()
    assert (peak_ms(workspace), len(files(workspace))) == (pytest.approx(30), 2)
    workspace.undo(corrected)
    workspace.prune(dry_run=True)
    assert (peak_ms(workspace), len(files(workspace))) == (pytest.approx(20), 2)
    workspace.prune()
    assert [path.name for path in files(workspace)] == column(
        workspace, "SELECT array_file FROM wind_grids"
    )
    assert not workspace.check().failed


def test_the_wind_at_a_place_needs_no_assets(workspace, gale, capsys):
    gale()
    wind = run(capsys, workspace, "storm", "wind", "gale", "--at=45,-3.5", "--format=json").json
    assert (wind["peak_ms"], wind["peak_as_given_ms"]) == pytest.approx((20, 28))


def test_it_is_cropped_to_the_assets_and_again_for_later_ones(workspace, load, gale):
    header = "substation_id,latitude,longitude"
    load("substations", header, "a,30,0")
    with pytest.raises(InputError, match=r"misses the assets.*Nothing was loaded"):
        gale()
    assert files(workspace) == []
    load("substations", header, "a,52,0.5")
    gale()
    assert column(workspace, "SELECT points FROM wind_grids") == [16]
    load("substations", header, "b,45,10")
    assert np.isnan(peak_ms(workspace, 45, 10))
    assert [w.code for w in footprint(workspace)[0].warnings(Places(45, 10))] == ["grid_cropped"]
    gale()
    assert peak_ms(workspace, 45, 10) == pytest.approx(20)


def test_a_damaged_file_is_found_refused_and_mended_by_importing_again(workspace, publishing, gale):
    gale()
    (path,) = files(workspace)
    path.write_bytes(path.read_bytes().replace(np.float32(28).tobytes(), bytes(4), 1))
    assert workspace.check().verdict == "Failed: wind grids."
    with pytest.raises(InputError, match="missing or damaged"):
        peak_ms(workspace)
    gale()
    assert peak_ms(workspace) == pytest.approx(20)


@pytest.mark.thorough
def test_a_backup_brings_it_to_a_new_machine(workspace, gale, tmp_path):
    gale()
    (tmp_path / "disk").mkdir()
    backup = workspace.backup(tmp_path / "disk" / "copy.duckdb")
    assert not backup.failed
    assert "copy.duckdb.arrays" in backup.verdict
    new = Workspace.create(tmp_path / "new")
    with pytest.raises(InputError, match="lacks, or holds damaged: gale"):
        new.restore(shutil.copy(backup.path, tmp_path / "alone.duckdb"))
    new.restore(backup.path)
    assert peak_ms(new) == pytest.approx(20)


@pytest.mark.thorough
def test_a_refresh_reads_it_and_its_backup_outlasts_a_prune(workspace):
    netcdf(workspace.path / "gale.nc", wind=30)
    configure(workspace, ("wind-grids", "gale.nc", 'values = {averaging_minutes = "60"}'))
    assert not workspace.refresh().failed
    workspace.undo(*column(workspace, "SELECT load_id FROM wind_grids"))
    workspace.prune()
    assert files(workspace) == []
    workspace.restore()
    assert peak_ms(workspace) == pytest.approx(30 * 1.06)


def test_a_factor_is_fitted_to_a_station_that_saw_the_storm(workspace, load, gale):
    load("stations", "station_id,latitude,longitude", "near,51,1", "late,51,2")
    readings = "near,2030-01-15T01:00Z,25", "near,2030-02-01T00:00Z,40", "late,2031-01-01T00:00Z,25"
    load("weather", "station_id,time,wind_speed_ms", *readings)
    gale()
    assert [warning.code for warning in footprint(workspace)[1].warnings] == ["grid_understates"]
    fitted, remarks = footprint(workspace, fit_to_station="near")
    assert peak_ms(workspace, fit_to_station="near") == pytest.approx(25)
    assert 25 * fitted.given_factor == pytest.approx(28)
    assert "multiplied by 1.250" in remarks.assumptions[-1]
    with pytest.raises(InputError, match="no wind within 3 hours"):
        footprint(workspace, fit_to_station="late")
