"""A few names fit several code pages, so a file's last version has to decide."""

import pytest

from gridward.app import Workspace
from gridward.app.services.data.importing import read_files
from tests.app.services.maintenance.workspaces import configure
from tests.schema.test_format_1 import released_store
from tests.stored import column

NAMES = "SELECT substation_id FROM substations ORDER BY 1"


def saved(path, encoding, *names):
    path.write_bytes("\n".join(["substation_id,name", *(f"{n},x" for n in names)]).encode(encoding))
    return path


@pytest.mark.parametrize("by_refresh", [False, True])
def test_the_next_version_keeps_its_ids(workspace, tmp_path, by_refresh):
    first = saved(tmp_path / "stacje-01.csv", "cp1250", "Gdańsk")
    workspace.import_files("substations", first, encoding="cp1250")
    second = saved(tmp_path / "stacje-02.csv", "cp1250", "Gdańsk", "Toruń")
    if by_refresh:
        configure(workspace, ("substations", second))
        report = workspace.refresh()
    else:
        report = workspace.import_files("substations", second)
    assert any("as cp1250 like the last file of its name" in each for each in report.warnings)
    assert column(workspace, NAMES) == ["Gdańsk", "Toruń"]

    workspace.import_files("substations", saved(second, "utf-8", "Gdańsk", "Toruń", "Żary"))
    assert column(workspace, NAMES) == ["Gdańsk", "Toruń", "Żary"]


def test_a_file_of_another_name_is_guessed_afresh(workspace, tmp_path):
    polish = saved(tmp_path / "stacje.csv", "cp1250", "Gdańsk")
    workspace.import_files("substations", polish, encoding="cp1250")
    workspace.import_files("substations", saved(tmp_path / "norge.csv", "cp1252", "Tromsø"))
    assert column(workspace, NAMES) == ["Gdańsk", "Tromsø"]


def test_it_outlasts_a_plain_version_and_holds_for_an_upload(workspace, tmp_path):
    path = tmp_path / "stacje.csv"
    workspace.import_files("substations", saved(path, "cp1250", "Gdańsk"), encoding="windows-1250")
    workspace.import_files("substations", saved(path, "ascii", "Opole"), forget_answers=True)
    (file,) = read_files("substations", saved(path, "cp1250", "Toruń"), store=workspace._store)
    assert file.batches[0].parsed.rows["substation_id"].to_pylist() == ["Toruń"]


@pytest.mark.thorough
def test_what_the_first_release_guessed_holds(tmp_path):
    store = released_store(tmp_path, "1-history.sql")
    with store.open(store.path, read_only=False) as connection:
        connection.execute("UPDATE loads SET notes = 'Encoding: cp1250.' WHERE file = 'names.csv'")
    (tmp_path / "names.csv").write_bytes("asset_id,asset_class\nGdańsk,bus\n".encode("cp1250"))
    (tmp_path / "gridward.toml").touch()
    workspace = Workspace(tmp_path)
    workspace.import_files("assets", tmp_path / "names.csv")
    assert "Gdańsk" in column(workspace, "SELECT asset_id FROM assets")
