"""Serving the web app, to this machine only."""

import os
import socket
import tomllib
from pathlib import Path
from typing import Any

from gridward.app.folder import PathLike, resolved_path
from gridward.engine.errors import InputError

_LAUNCH = Path(__file__).parent / "launch"


def serve(path: PathLike | None, *, port: int) -> None:
    """Serve a workspace on 127.0.0.1 until interrupted."""
    from streamlit.web import bootstrap

    # As flags, these win over any Streamlit configuration of the user's.
    flags = streamlit_flags() | {"server_port": port, "logger_hideWelcomeMessage": True}
    address = str(flags["server_address"])
    _require_free(address, port)
    if path:
        os.environ["GRIDWARD_WORKSPACE"] = str(resolved_path(path))
    forbid_address_lookups()
    bootstrap.load_config_options(flags)
    print(f"Gridward is at http://{address}:{port}. Press Ctrl+C to stop.", flush=True)
    bootstrap.run(str(_LAUNCH / "gridward_pages.py"), False, [], flags)


def streamlit_flags() -> dict[str, Any]:
    sections = tomllib.loads((_LAUNCH / "streamlit.toml").read_text("utf-8"))
    return {
        f"{section}_{name}": value
        for section, values in sections.items()
        for name, value in values.items()
    }


def forbid_address_lookups() -> None:
    """Streamlit asks a web service for this machine's address when a foreign page calls on it.

    No setting turns that off, and a server on loopback has no use for the answer.
    """
    from streamlit import net_util

    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def _require_free(address: str, port: int) -> None:
    try:
        socket.create_server((address, port)).close()
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(
            f"Cannot serve on port {port}: {cause}. If Gridward is running there already, open "
            f"http://{address}:{port}. Otherwise choose another port with --port."
        ) from None
