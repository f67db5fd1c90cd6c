"""Small registers and logs, to be loaded in one version after another."""

from datetime import datetime, timedelta

from tests.app.services.maintenance.workspaces import configure
from tests.stored import rows

HEADER = "asset_id,asset_class,voltage_kv"
VOLTAGES = "SELECT asset_id, voltage_kv FROM assets"
LOG = "outage_id,asset_id,start,end,kind,cause"
WEATHER = "station_id,time,wind_speed_ms"
SPANS = "SELECT start_time::VARCHAR, duration_hours FROM outages ORDER BY 1"


def register(**voltages):
    return [HEADER, *(f"{name},power_transformer,{kv}" for name, kv in voltages.items())]


def text(lines):
    return "\n".join(lines) + "\n"


def outage(number, day, *, hours=2, cause="weather", asset="T1", kind="forced"):
    start = datetime.fromisoformat(day)
    end = start + timedelta(hours=hours)
    return f"{number},{asset},{start:%Y-%m-%dT%H:%M}Z,{end:%Y-%m-%dT%H:%M}Z,{kind},{cause}"


def voltages(workspace):
    return dict(rows(workspace, VOLTAGES))


def refreshed(workspace):
    report = workspace.refresh()
    assert not report.failed, report.warnings
    return " ".join(report.warnings)


def schedule(workspace, *sources):
    configure(workspace, *sources, backups_kept=0)
