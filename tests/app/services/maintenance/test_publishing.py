import subprocess
import sys
import time

import pytest

from gridward.app import StoreError
from gridward.app.core import folder
from gridward.app.services.maintenance.backups import keep_daily
from gridward.schema import copies, publisher
from gridward.schema.publisher import publisher_of
from tests.app.services.maintenance.workspaces import (
    copies_made,
    published_rows,
    tamper,
    weather_text,
    write,
)
from tests.stored import damage, run

pytestmark = pytest.mark.detaching

ASSETS = "SELECT asset_id FROM assets ORDER BY 1"


def add(workspace, name):
    workspace.add("assets", asset_id=name, asset_class="line")


@pytest.fixture
def large(workspace, monkeypatch):
    """Counts as too large to copy after each edit, and no pause is long enough."""
    monkeypatch.setattr(folder, "QUICKLY_COPIED_BYTES", 0)
    monkeypatch.setattr(publisher, "QUIET_SECONDS", 600)
    monkeypatch.setattr(publisher, "LONGEST_DELAY_SECONDS", 600)
    yield workspace
    publisher_of(workspace.path).wait()


def test_a_small_store_is_published_before_an_edit_returns(workspace):
    add(workspace, "A")
    assert published_rows(workspace, ASSETS) == [("A",)]


def test_a_burst_of_edits_and_studies_is_published_once(large, monkeypatch):
    copied = copies_made(monkeypatch, large)
    add(large, "A")
    large.add("stations", station_id="S", gumbel_loc_ms=20, gumbel_scale_ms=2)
    large.hazard_fit("S")
    assert large.sql(ASSETS).asset_id.tolist() == ["A"]
    status = large.status()
    assert (copied, status.is_published, status.warnings) == ([], False, [])
    assert not large.check().failed
    publisher_of(large.path).wait()
    assert copied == ["analytics.duckdb"]
    assert published_rows(large, f"SELECT ({ASSETS}), count(*) FROM results") == [("A", 1)]


@pytest.mark.parametrize("limit", ["QUIET_SECONDS", "LONGEST_DELAY_SECONDS"])
def test_a_pause_or_a_long_burst_brings_the_copy_unasked(large, monkeypatch, limit):
    monkeypatch.setattr(publisher, limit, 0.05)
    add(large, "A")
    deadline = time.monotonic() + 60
    while publisher_of(large.path).is_busy and time.monotonic() < deadline:
        time.sleep(0.01)
    assert published_rows(large, ASSETS) == [("A",)]


def test_publish_an_import_and_a_command_bring_the_copy_at_once(large, capsys):
    add(large, "A")
    large.publish()
    assert len(published_rows(large, ASSETS)) == 1
    add(large, "B")
    large.import_files("weather", write(large, "a.csv", weather_text()))
    assert len(published_rows(large, ASSETS)) == 2
    run(capsys, large, "register", "add", "assets", "asset_id=C", "asset_class=line")
    assert len(published_rows(large, ASSETS)) == 3


@pytest.mark.thorough
def test_a_script_does_not_end_before_its_edits_are_published(workspace):
    script = """import sys
from gridward.app import Workspace
from gridward.app.core import folder
from gridward.schema import publisher
folder.QUICKLY_COPIED_BYTES = 0
publisher.QUIET_SECONDS = publisher.LONGEST_DELAY_SECONDS = 600
workspace = Workspace(sys.argv[1])
workspace.add("assets", asset_id="A", asset_class="line")
assert not workspace.status().is_published"""
    subprocess.run([sys.executable, "-c", script, workspace.path], check=True, timeout=300)
    assert published_rows(workspace, ASSETS) == [("A",)]


def test_a_failure_in_the_background_is_logged_and_raised_by_the_next_edit(large, caplog):
    path = copies.analytics_path(large._store)
    path.unlink()
    path.mkdir()
    add(large, "A")
    publisher_of(large.path).wait()
    assert "analytics.duckdb could not be renewed" in caplog.text
    with pytest.raises(StoreError, match="The change was stored, but"):
        add(large, "B")
    path.rmdir()
    add(large, "C")
    assert len(published_rows(large, ASSETS)) == 3


@pytest.fixture
def damaged(workspace):
    """In a table that edits do not read, after the asset A was published and backed up."""
    tamper(workspace, "CREATE TABLE noise AS SELECT hash(range) FROM range(130000)")
    add(workspace, "A")
    keep_daily(workspace, fingerprint="sound", days_kept=1)
    damage(workspace._store, "noise")
    return workspace


def test_an_edit_of_a_damaged_store_leaves_the_good_copy_to_restore(damaged):
    good = copies.analytics_path(damaged._store).read_bytes()
    with pytest.raises(StoreError, match=r"was stored.*is damaged.*restore analytics.duckdb"):
        add(damaged, "B")
    assert copies.analytics_path(damaged._store).read_bytes() == good
    assert "changes by hand 1" in damaged.restore("analytics.duckdb").verdict
    assert published_rows(damaged, ASSETS) == [("A",)]
    assert not damaged.check().failed


def test_a_damaged_store_pushes_out_no_daily_backup(damaged):
    before = set(damaged.path.glob("backups/*"))
    with pytest.raises(StoreError, match="is damaged"):
        keep_daily(damaged, fingerprint="later", days_kept=1)
    assert set(damaged.path.glob("backups/*")) == before
    assert len(before) == 2
