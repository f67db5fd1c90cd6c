"""Who is at the other end, and whether they must sign in."""

import hashlib
import ipaddress
from pathlib import Path

import streamlit as st

from gridward.app.services.access.users import accounts
from gridward.app.services.access.visits import Visits, oidc_user
from gridward.schema.results.users import User


def is_loopback(host: str) -> bool:
    """
    >>> [is_loopback(host) for host in ("localhost", "::1", "0.0.0.0", "grid.example")]
    [True, True, False, False]
    """
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def address() -> str | None:
    found = st.context.ip_address
    return found if isinstance(found, str) else None


def must_sign_in(folder: Path) -> bool:
    """Also where the server was opened to others by Streamlit's own settings, not by ours."""
    hosts = [st.get_option("server.address"), address(), *st.get_option("server.allowedHosts")]
    return accounts(folder) is not None or any(host and not is_loopback(host) for host in hosts)


def signed_in(folder: Path) -> User | None:
    return visits(folder).user(token(folder)) or oidc_user(folder, st.user.to_dict())


def token(folder: Path) -> str | None:
    found = st.session_state.get("token") or st.context.cookies.get(cookie_name(folder))
    return found if isinstance(found, str) else None


def cookie_name(folder: Path) -> str:
    """Browsers share cookies between ports, so each workspace has its own."""
    return f"gridward_{hashlib.sha256(bytes(folder)).hexdigest()[:12]}"


@st.cache_resource(show_spinner=False)
def visits(folder: Path) -> Visits:
    return Visits(folder)
