"""Small synthetic workspaces with sources."""

import json
import shutil
from datetime import datetime, timedelta

import duckdb

from gridward.app import Workspace
from gridward.schema import store
from gridward.schema.sql import literal
from tests.stored import rows

TOWERS = """line_id,tower_id,position,role,bearing_deg
L,T1,1,anchor,90
L,T2,2,suspension,90
L,T3,3,anchor,90
"""
ASSETS = "asset_id,asset_class,commissioned\nA,power_transformer,2000-01-01\n"


def weather_text(station="S", *, hours=3, speed=5, first_hour=0):
    start = datetime(2020, 1, 1)
    rows = [
        f"{station},{start + timedelta(hours=hour):%Y-%m-%dT%H:%M}Z,{speed}\n"
        for hour in range(first_hour, first_hour + hours)
    ]
    return "station_id,time,wind_speed_ms\n" + "".join(rows)


def write(workspace, name, text):
    path = workspace.path / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    return path


def configure(workspace, *sources, **refresh):
    """Each source is a kind and a path, and perhaps further lines of TOML."""
    lines = ["[refresh]"]
    lines += [f"{k} = {json.dumps(v)}" for k, v in ({"settle_seconds": 0} | refresh).items()]
    for kind, path, *options in sources:
        lines += ["[[sources]]", f'kind = "{kind}"', f"path = {json.dumps(str(path))}", *options]
    write(workspace, "gridward.toml", "\n".join(lines) + "\n")


def copied(workspace, folder):
    """Quicker than making a new one."""
    shutil.copytree(workspace.path, folder)
    return Workspace(folder)


def value(workspace, query):
    return rows(workspace, query)[0][0]


def tamper(workspace, statements):
    with workspace._changing() as connection:
        connection.execute(statements)


def published_rows(workspace, query):
    with duckdb.connect() as connection:
        path = literal(workspace.path / "analytics.duckdb")
        connection.execute(f"ATTACH {path} AS copy (READ_ONLY); USE copy")
        return connection.execute(query).fetchall()


def outcomes(report):
    return [(step.subject, step.outcome) for step in report.steps]


def copies_made(monkeypatch, workspace):
    """A list that gains the name of each copy of the store in the workspace's own folder."""
    names, replacing = [], store.replacing

    def counted(target):
        if target.parent == workspace.path:
            names.append(target.name)
        return replacing(target)

    monkeypatch.setattr(store, "replacing", counted)
    return names


def result_ids(workspace):
    return [number for (number,) in rows(workspace, "SELECT result_id FROM results ORDER BY 1")]


def superseded(workspace, *, runs):
    """Runs one study so many times, each on other data. Gives the last result."""
    for run in range(runs):
        text = f"station_id,gumbel_loc_ms,gumbel_scale_ms\nLAW,{20 + run},2\n"
        workspace.import_files("stations", write(workspace, "law.csv", text))
        result = workspace.hazard_fit("LAW")
    return result


def with_bulky_results(workspace):
    """Four runs, of which the two that a prune removes take megabytes."""
    superseded(workspace, runs=4)
    padded = "content || repeat(' ', 3_000_000)"
    tamper(workspace, f"UPDATE stored_results SET content = {padded} WHERE result_id <= 2")
    return workspace
