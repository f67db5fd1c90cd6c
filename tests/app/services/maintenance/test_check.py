import pytest

from tests.app.services.maintenance.workspaces import ASSETS, copied, tamper, weather_text, write

OUTAGES = """asset_id,start,end,kind
A,2020-03-01T00:00Z,2020-03-02T00:00Z,forced
A,2020-03-01T06:00Z,2020-03-02T06:00Z,forced
B,2020-03-01T00:00Z,2020-03-02T00:00Z,forced
"""


@pytest.fixture(scope="module")
def filled(blank_workspace, tmp_path_factory):
    workspace = copied(blank_workspace, tmp_path_factory.mktemp("filled") / "workspace")
    overlapping = [weather_text(), weather_text(speed=6, first_hour=2)]
    for kind, texts in {"assets": [ASSETS], "outages": [OUTAGES], "weather": overlapping}.items():
        paths = [write(workspace, f"{kind}{n}.csv", text) for n, text in enumerate(texts)]
        workspace.import_files(kind, *paths)
    workspace.edit("assets", asset_id="A", voltage_kv=150)
    return workspace


@pytest.fixture
def sound(filled, tmp_path):
    return copied(filled, tmp_path / "workspace")


def faults(workspace):
    report = workspace.check()
    found = {finding.check: finding.detail for finding in report.findings if not finding.passed}
    assert report.failed == bool(found)
    return found


def test_a_sound_workspace_passes(sound):
    assert faults(sound) == {}


@pytest.mark.parametrize(
    ("damage", "check", "words"),
    [
        ("DROP VIEW quarantine", "format", "quarantine is missing"),
        ("ALTER TABLE refreshes DROP verdict", "format", "definition in verdict"),
        ("INSERT INTO store_format FROM store_format", "unique keys", "store_format"),
        ("INSERT INTO raw_assets FROM raw_assets", "unique keys", "raw_assets repeats: 2"),
        ("UPDATE raw_assets SET asset_id = 'Z'", "references", 'such as "A"'),
        ("UPDATE loads SET rows_merged = 99", "load counts", "do not add up"),
        ("DELETE FROM raw_weather WHERE hour(time) = 0", "load counts", "has lost rows"),
        ("DELETE FROM rejected_rows", "load counts", "has lost rejected rows"),
        ("DELETE FROM loads WHERE kind = 'weather'", "load counts", "is not in loads"),
        ("UPDATE raw_weather SET stands = true", "weather times", "shows twice: 1"),
    ],
)
def test_each_fault_is_found(sound, damage, check, words):
    tamper(sound, damage)
    found = faults(sound)
    assert words in found[check]
    assert set(found) <= {check, "format"}


@pytest.mark.detaching
def test_a_damaged_block_that_opening_does_not_read_is_found(sound):
    noisy = "".join(f"{n},{n * 2654435761 % 2**32:x}-marker\n" for n in range(30_000))
    sound.import_files("stations", write(sound, "stations.csv", "station_id,name\n" + noisy))
    with sound._store.reading() as connection:
        (block,) = connection.execute("""SELECT max(block_id) FROM pragma_storage_info(
            'raw_stations') WHERE column_name = 'name'""").fetchone()
    with sound._store.path.open("r+b") as file:
        file.seek(3 * 4096 + block * 262_144 + 100)
        file.write(b"\xff" * 64)
    assert "raw_stations cannot be read" in faults(sound)["readable"]


@pytest.mark.detaching
@pytest.mark.parametrize("size_bytes", [0, 100, 20_000, None])
def test_a_store_that_is_cut_short_or_missing_is_reported_not_raised(sound, size_bytes):
    path = sound._store.path
    path.unlink() if size_bytes is None else path.write_bytes(path.read_bytes()[:size_bytes])
    assert "gridward restore" in faults(sound)["readable"]


def test_a_published_copy_that_is_missing_fails_until_a_refresh(sound):
    (sound.path / "analytics.duckdb").unlink()
    assert list(faults(sound)) == ["published copy"]
    sound.refresh()
    assert faults(sound) == {}
