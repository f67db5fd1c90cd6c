"""Showing and editing the basis."""

from collections.abc import Mapping
from typing import Any

from gridward.app.core import basis as stored
from gridward.app.core.folder import Folder
from gridward.app.core.instants import instant
from gridward.app.core.options.basis import SECTIONS
from gridward.app.core.options.reading import options_of, summary_of
from gridward.app.core.results import Inputs
from gridward.app.core.validation import did_you_mean, parsed
from gridward.app.export.names import described
from gridward.app.inputs.calibration import standing_calibration
from gridward.app.inputs.consequences import Consequences
from gridward.app.inputs.lines import read_strength
from gridward.app.inputs.stations import hazard_settings
from gridward.app.services.settings_file import rewriting
from gridward.engine.errors import InputError
from gridward.etl.loading.store_events import record_event
from gridward.etl.refresh.history import STALE_RESULTS
from gridward.schema.results.basis import Basis, BasisOption
from gridward.schema.sql import Connection, fetch_value

SECTION_OF = {name: section for section, group in SECTIONS.items() for name in group.model_fields}


def basis(workspace: Folder) -> Basis:
    """The prices and assumptions on which the workspace's own figures rest."""
    stored.keep_up(workspace)
    values = workspace._basis()
    with workspace._store.reading() as connection:
        stale = fetch_value(connection, f"SELECT count(*) {STALE_RESULTS}")
        calibration = standing_calibration(connection)
    said = f"The basis. {described(values)}." if values else "The basis is the defaults."
    if calibration:
        state = "stale" if calibration["is_stale"] else "in use"
        state = "set aside" if values.get("uncalibrated") else state
        said += f" The calibration of {calibration['computed_at']:%Y-%m-%d} is {state}."
    return Basis(
        calibration=calibration.get("verdict"),
        verdict=said + f" Stale results: {stale:,}." * bool(stale),
        stale_results=stale,
        options=[
            BasisOption(
                section=section,
                name=name,
                value=option.in_words(values[name]) if name in values else option.otherwise,
                is_set=name in values,
                meaning=summary_of(option.declared),
            )
            for section, group in SECTIONS.items()
            for name, option in options_of(group).items()
        ],
    )


def set_basis(workspace: Folder, **values: Any) -> Basis:
    """Change the basis in `gridward.toml`, as in `discount_rate=0.04`. None brings a default back.

    Results that followed the old values become stale. Trials of the new ones are trials no more.
    """
    if strays := sorted(values.keys() - SECTION_OF.keys()):
        raise InputError(f'"{strays[0]}" is not in a basis.{did_you_mean(strays[0], SECTION_OF)}')
    given = [name for name, value in values.items() if value is not None]
    for group in SECTIONS.values():
        values = dict.fromkeys(group.set_aside_by(given)) | values
    with workspace._changing(is_edit=True) as connection, rewriting(workspace) as draft:
        before = workspace._basis()
        after = _checked(before | values, connection)
        changes = {name: after.get(name) for name in values if after.get(name) != before.get(name)}
        if changes:
            details = {name: {"from": before.get(name), "to": changes[name]} for name in changes}
            record_event(connection, action="basis", details=details)
        stored.record(connection, after)
        for section in SECTIONS:
            own = {name: value for name, value in changes.items() if SECTION_OF[name] == section}
            draft.set((section,), own, of=section)
    return basis(workspace)


def _checked(values: Mapping[str, Any], connection: Connection) -> dict[str, Any]:
    """Refuses now what would otherwise stop every study later."""
    sections: dict[str, Any] = {
        section: parsed(group, {k: values.get(k) for k in group.model_fields}, "The basis")
        for section, group in SECTIONS.items()
    }
    Consequences(Inputs(connection), sections["costs"]).prices.costs()
    hazard_settings(sections["hazard"])
    read_strength(Inputs(connection, values), sections["towers"])
    checked: dict[str, Any] = {}
    for options in sections.values():
        checked |= options.model_dump(exclude_unset=True)
    for name in checked.keys() & {"start", "end", "as_of"}:
        instant(checked[name], name, checked.get("timezone"))
    return checked
