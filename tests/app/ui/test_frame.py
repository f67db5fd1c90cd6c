"""Every page opens, whatever the state of the workspace."""

import shutil

import pytest

from gridward.app import Workspace
from gridward.app.ui import workspace as served
from gridward.app.ui.contents import PAGE_OF_VIEW, VIEW_OF_STUDY
from tests.app.ui.driving import (
    URLS,
    assert_framed,
    field_errors,
    press,
    run,
    table_with,
    texts,
    verdict,
    visit,
)
from tests.app.ui.workspaces import import_text, towers_csv
from tests.marks import first_quick


def test_every_page_that_is_no_study_opens_on_the_demo_and_stores_nothing(demo):
    before = demo._store.revision()
    for name in sorted(PAGE_OF_VIEW.keys() - VIEW_OF_STUDY.values()):
        assert_framed(visit(name.replace("_", "-")))
    assert demo._store.revision() == before


def test_every_page_of_an_empty_workspace_has_its_own_question_and_offers_a_way_on(empty):
    questions = set()
    for url in URLS:
        app = visit(url)
        assert not app.error, url
        assert app.button or app.get("page_link") or url in ("loads", "audit-trail"), url
        questions.add(app.caption[0].value)
    assert len(questions) == len(URLS)


@pytest.mark.parametrize("url", first_quick("line-risk", "overview"))
@pytest.mark.thorough
def test_a_missing_workspace_leads_to_a_first_import(url, tmp_path, monkeypatch):
    folder = tmp_path / "new"
    monkeypatch.setenv("GRIDWARD_WORKSPACE", str(folder))
    app = visit(url)
    assert not folder.exists()
    assert press(app, "Import a first file").title[0].value == "Import files"
    assert "Nothing is imported" in Workspace(folder).status().verdict


def test_the_workspace_is_the_named_one_then_the_current_folder_then_the_demo(
    workspace, tmp_path, monkeypatch
):
    monkeypatch.delenv("GRIDWARD_WORKSPACE", raising=False)
    monkeypatch.chdir(tmp_path)
    assert served.found() is None
    for folder in (tmp_path / "demo", tmp_path):
        shutil.copytree(workspace.path, folder, dirs_exist_ok=True)
        assert served.found().path == folder
    monkeypatch.setenv("GRIDWARD_WORKSPACE", str(tmp_path / "missing"))
    assert served.found() is None


@pytest.mark.parametrize(
    ("file", "message"), [("store.duckdb", "is damaged"), ("gridward.toml", "not valid TOML")]
)
def test_a_broken_workspace_is_a_message(empty, file, message):
    (empty.path / file).write_text("= broken" * 2000)
    assert message in texts(visit("overview").error)[0]


def test_an_upload_can_be_checked_and_then_loaded(empty):
    app = visit("import-files", kind="towers")
    content = towers_csv("L1", 4) + "L1,T9,ninth,anchor,corroded,90\n"
    app.file_uploader[0].set_value([("towers.csv", content.encode(), "text/csv")])
    assert verdict(run(app)).startswith("Would load 4 of 5")
    assert empty.sql("FROM towers").empty
    assert verdict(press(app, "Load")).startswith("Loaded 4 of 5")
    assert len(empty.sql("FROM towers")) == 4
    assert list(table_with(visit("loads"), "reason").value) == ["ninth"]


def test_import_options_reach_the_reader(empty):
    app = visit("import-files", kind="towers", columns=["position=Zz"], values=["line_id=L7"])
    app.file_uploader[0].set_value([("t.csv", b"tower_id,Zz\nA,1\nB,2\n", "text/csv")])
    press(run(app), "Load")
    assert list(empty.sql("FROM towers").line_id) == ["L7", "L7"]

    app = visit("import-files", kind="towers", columns=["position"])
    app.file_uploader[0].set_value([("u.csv", b"line_id,tower_id\nL8,A\n", "text/csv")])
    assert "NAME=VALUE" in field_errors(run(app))[0]
    assert texts(app.error)[0].startswith("Correct")
    assert "Load" not in [button.label for button in app.button]


def test_undo_waits_for_confirmation(empty):
    load_id = import_text(empty, "towers", towers_csv("L1", 4)).files[0].load_id
    app = visit("loads")
    assert "- Separator: comma." in texts(app.markdown)[0].splitlines()
    app.multiselect[0].select(load_id)
    press(press(run(app), "Undo"), "Cancel")
    assert len(empty.sql("FROM towers")) == 4
    press(app, "Undo")
    app.button(key="confirm").click()
    assert texts(run(app).success) == [f"Undid load {load_id}."]
    assert empty.sql("FROM towers").empty
