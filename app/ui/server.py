"""Serving the web app: to this machine, or with sign-in to others."""

import os
import socket
import sys
import tomllib
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from gridward.app.core.folder import PathLike, resolved_path
from gridward.app.services.access.users import OIDC_FILE_NAME, accounts
from gridward.app.ui.visitor import is_loopback
from gridward.engine.errors import InputError

_LAUNCH = Path(__file__).parent / "launch"


def serve(
    path: PathLike | None,
    *,
    port: int,
    address: str = "127.0.0.1",
    host_names: Sequence[str] = (),
    tls: tuple[Path, Path] | None = None,
) -> None:
    """Serve a workspace until interrupted. `tls` is a certificate's file and its key's."""
    from streamlit.web import bootstrap

    # As flags, these win over any Streamlit configuration of the user's.
    flags = streamlit_flags() | {"server_port": port, "logger_hideWelcomeMessage": True}
    flags |= sharing_flags(resolved_path(path), address=address, host_names=host_names, tls=tls)
    url = f"http{'s' * bool(tls)}://{f'[{address}]' if ':' in address else address}:{port}"
    _require_free(address, port, url)
    if path:
        os.environ["GRIDWARD_WORKSPACE"] = str(resolved_path(path))
    forbid_address_lookups()
    bootstrap.load_config_options(flags)
    if not (tls or is_loopback(address)):
        print(
            "Warning: without --tls-cert, passwords and data cross the network unencrypted.",
            file=sys.stderr,
        )
    print(f"Gridward is at {url}. Press Ctrl+C to stop.", flush=True)
    bootstrap.run(str(_LAUNCH / "gridward_pages.py"), False, [], flags)


def streamlit_flags() -> dict[str, Any]:
    sections = tomllib.loads((_LAUNCH / "streamlit.toml").read_text("utf-8"))
    return {
        f"{section}_{name}": value
        for section, values in sections.items()
        for name, value in values.items()
    }


def sharing_flags(
    folder: Path, *, address: str, host_names: Sequence[str], tls: tuple[Path, Path] | None
) -> dict[str, Any]:
    """Refuses to serve anyone but this machine's users unless they must sign in."""
    known = accounts(folder) or {}
    flags: dict[str, Any] = {
        "server_address": address,
        "secrets_files": [str(folder / OIDC_FILE_NAME)],
    }
    if not all(map(is_loopback, [address, *host_names])):
        if not known:
            raise InputError(
                f"Serving others needs sign-in, and {folder} has no user. Add one with "
                "`gridward users add NAME --role editor`."
            )
        flags["client_showErrorDetails"] = "none"
    if host_names or not is_loopback(address):
        flags["server_allowedHosts"] = [*host_names] or ["*"]
    if any(account.password_hash is None for account in known.values()):
        _require_oidc_settings(folder / OIDC_FILE_NAME)
    for file in tls or ():
        if not file.is_file():
            raise InputError(f"There is no file {file}.")
    if tls:
        flags |= {"server_sslCertFile": str(tls[0]), "server_sslKeyFile": str(tls[1])}
    return flags


def _require_oidc_settings(path: Path) -> None:
    if not find_spec("authlib"):
        raise InputError('OIDC is an extra. Run `pip install ".[oidc]"` in Gridward\'s folder.')
    try:
        settings = tomllib.loads(path.read_text("utf-8-sig")).get("auth", {})
    except (OSError, ValueError) as error:
        raise InputError(f"Some users sign in with OIDC, which needs {path}: {error}") from None
    needed = "redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url"
    if missing := [name for name in needed if name not in settings]:
        raise InputError(f"{path} lacks {', '.join(missing)} under [auth].")


def forbid_address_lookups() -> None:
    """Streamlit asks a web service for this machine's address when a foreign page calls on it.

    No setting turns that off, and we have no use for the answer.
    """
    from streamlit import net_util

    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def _require_free(address: str, port: int, url: str) -> None:
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error
        raise InputError(
            f"Cannot serve on {address}, port {port}: {cause}. If Gridward is running there "
            f"already, open {url}. Otherwise choose another --port or --address."
        ) from None
