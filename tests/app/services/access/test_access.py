"""Users, signing in, and what a viewer may do. All names are made up for the tests."""

import inspect
import io
import os
import time

import pytest

from gridward.app import InputError, StoreError, Workspace
from gridward.app.services.access import passwords, visits
from gridward.app.services.access.visits import Visits, oidc_user
from gridward.app.studies.design.examples import EXAMPLES
from gridward.app.ui.server import sharing_flags
from gridward.schema.results import result_types
from gridward.schema.results.users import User
from tests.stored import column, rows, run

PASSWORD = "a test's own password"


@pytest.fixture(autouse=True)
def _cheap_hashes(monkeypatch):
    monkeypatch.setattr(passwords, "_COST", (16, 1, 1))


def acting(workspace, role):
    other = Workspace(workspace.path)
    other._user = User(name=f"the {role}", role=role, signs_in_with="password")
    return other


def test_users_are_added_from_the_command_line_and_no_password_is_kept(
    workspace, capsys, monkeypatch
):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"{PASSWORD}\nshort\n"))
    assert run(capsys, workspace, "users", "add", "Night Shift", "--role", "editor").status == 0
    assert "12 characters" in run(capsys, workspace, "users", "add", "other").err
    assert "needs a password" in run(capsys, workspace, "users", "add", "other", "--oidc").err
    run(capsys, workspace, "users", "add", "@example.org", "--oidc")
    assert run(capsys, workspace, "users", "list", "--format", "json").json == [
        {"name": "@example.org", "role": "viewer", "signs_in_with": "oidc"},
        {"name": "night shift", "role": "editor", "signs_in_with": "password"},
    ]
    kept = workspace.path / "users.json"
    assert PASSWORD not in kept.read_text()
    assert os.name == "nt" or kept.stat().st_mode & 0o077 == 0
    kept.write_text("{")
    with pytest.raises(StoreError, match="Nobody can sign in"):
        Visits(workspace.path).sign_in("night shift", PASSWORD)


def test_a_visit_ends_with_its_user_password_or_time(workspace, monkeypatch):
    door = Visits(workspace.path)
    endings = (
        lambda token: door.sign_out(token),
        lambda _: workspace.remove_user("desk"),
        lambda _: workspace.add_user("desk", password="another password"),
        lambda _: monkeypatch.setattr(visits.time, "time", lambda: 1e12),
    )
    for end in endings:
        workspace.add_user("desk", password=PASSWORD)
        token = door.sign_in(" DESK ", PASSWORD)
        assert (door.user(token).role, door.user(token + "x"), door.user(None)) == (
            "viewer",
            None,
            None,
        )
        end(token)
        assert door.user(token) is None


def test_guessing_is_cut_short_and_tells_no_names(workspace):
    workspace.add_user("desk", password=PASSWORD)
    workspace.add_user("desk@example.org")
    door = Visits(workspace.path)
    for name in ("absent", "desk@example.org", *["desk"] * 5):
        with pytest.raises(InputError, match=r"^The name or the password is wrong\.$"):
            door.sign_in(name, "", address="one")
    with pytest.raises(InputError, match="Too many"):
        door.sign_in("desk", PASSWORD, address="one")
    assert door.sign_in("desk", PASSWORD, address="another")


@pytest.mark.parametrize(
    ("claims", "role"),
    [
        ({"email": "Desk@example.org"}, "editor"),
        ({"email": "other@example.org", "email_verified": True}, "viewer"),
        ({"email": "desk@example.org", "email_verified": False}, None),
        ({"email": "desk@example.org", "is_logged_in": False}, None),
        ({"email": "desk@not-example.org"}, None),
        ({"email": "own@example.org"}, None),
        ({}, None),
    ],
)
def test_an_identity_provider_only_says_who_it_is(workspace, claims, role):
    workspace.add_user("desk@example.org", role="editor")
    workspace.add_user("@example.org")
    workspace.add_user("own@example.org", role="editor", password=PASSWORD)
    token = {"is_logged_in": True, "iat": time.time(), "exp": time.time() + 3600}
    user = oidc_user(workspace.path, token | claims)
    assert (user and user.role) == role


@pytest.mark.parametrize(
    ("hours_from_now", "has_access"),
    [
        ({"iat": -0.9, "exp": 0.1}, True),
        ({"iat": -1.1, "exp": -0.1}, False),
        ({"iat": -11.9, "exp": 700}, True),
        ({"iat": -12.1, "exp": 700}, False),
        ({"exp": 700}, False),
        ({"iat": 0}, False),
    ],
)
def test_a_providers_word_lasts_as_its_token_and_a_visit_do(workspace, hours_from_now, has_access):
    workspace.add_user("@example.org")
    claims = {name: int(time.time() + 3600 * hours) for name, hours in hours_from_now.items()}
    claims |= {"is_logged_in": True, "email": "desk@example.org"}
    assert (oidc_user(workspace.path, claims) is not None) == has_access


def test_others_are_served_only_with_sign_in(workspace):
    def flags(address, *host_names):
        return sharing_flags(workspace.path, address=address, host_names=host_names, tls=None)

    assert "server_allowedHosts" not in flags("127.0.0.1")
    for way in (["0.0.0.0"], ["127.0.0.1", "gridward.test"]):
        with pytest.raises(InputError, match="needs sign-in"):
            flags(*way)
    workspace.add_user("desk", password=PASSWORD)
    assert flags("0.0.0.0", "gridward.test")["server_allowedHosts"] == ["gridward.test"]
    workspace.add_user("@example.org")
    with pytest.raises(InputError, match=r"secrets\.toml"):
        flags("0.0.0.0")


def test_a_viewer_changes_nothing_by_any_method(demo_workspace):
    viewer, line = acting(demo_workspace, "viewer"), {"line_id": "reference"}
    (substation,) = column(demo_workspace, "SELECT min(substation_id) FROM energy")
    (condition,) = column(demo_workspace, "SELECT min(condition) FROM trials")
    changes = {
        "import_files": lambda: viewer.import_files("lines", "any.csv"),
        "add": lambda: viewer.add("lines", line_id="new"),
        "edit": lambda: viewer.edit("lines", name="new", **line),
        "retire": lambda: viewer.retire("lines", on="2030", **line),
        "delete": lambda: viewer.delete("lines", with_dependents=True, **line),
        "undo": lambda: viewer.undo(20),
        "refresh": viewer.refresh,
        "backup": viewer.backup,
        "restore": viewer.restore,
        "fill_energy": lambda: viewer.fill_energy(substation, like=substation, year=2030, month=1),
        "save_fragility": lambda: viewer.save_fragility(condition, name="new"),
        "save_design": lambda: viewer.save_design(EXAMPLES["tower"], name="new"),
        "add_user": lambda: viewer.add_user("@example.org", role="editor"),
        "remove_user": lambda: viewer.remove_user("desk"),
    }
    loads = rows(demo_workspace, "FROM loads")
    for name, change in changes.items():
        with pytest.raises(InputError, match=r"viewer|on the server"):
            change()
        assert rows(demo_workspace, "FROM loads") == loads, name
    assert viewer.line_event("reference", speed_ms=31, direction_deg=5).provenance


def test_a_visitor_can_name_no_cluster_of_their_own(demo_workspace, workspace):
    editor, tried = acting(demo_workspace, "editor"), 0
    subjects = {"line": "reference", "grid": "rts24"}
    for study in result_types():
        parameters = inspect.signature(getattr(editor, study)).parameters
        if "scheduler" in parameters:
            first = {name: subjects[name] for name in parameters if name in subjects}
            with pytest.raises(InputError, match="only the schedulers listed"):
                getattr(editor, study)(**first, scheduler="")
            with pytest.raises(InputError, match="only the schedulers listed"):
                editor.start_job(study, **first, scheduler="")
            tried += 1
    assert tried >= 3
    (workspace.path / "gridward.toml").write_text('schedulers = [""]')
    with pytest.raises(InputError, match="address is empty"):
        acting(workspace, "editor").fleet_risk(scheduler="")


def test_the_audit_trail_names_the_editor(workspace):
    editor = acting(workspace, "editor")
    editor.undo(editor.add("lines", line_id="L").load_id)
    workspace.add("lines", line_id="M")
    theirs, ours = rows(workspace, "SELECT loaded_by, undone_by FROM audit_trail ORDER BY load_id")
    assert theirs == ("the editor", "the editor")
    assert ours[0] != "the editor"
