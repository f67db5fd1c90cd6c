"""Signing in. Every question is put to the list of users as it is now, so a change acts at once."""

import secrets
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from threading import Lock

from gridward.app.services.access import passwords
from gridward.app.services.access.users import account_name, accounts, as_user
from gridward.engine.errors import InputError
from gridward.schema.results.users import User

VISIT_SECONDS = 12 * 3600
_TRIES = 5
_PAUSE_SECONDS = 300


@dataclass(frozen=True, kw_only=True)
class _Visit:
    name: str
    password_hash: str | None
    ends: float


class Visits:
    """Who has signed in with a password. It is kept in memory, so a restart signs everyone out."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._visits: dict[str, _Visit] = {}
        self._tries: list[tuple[float, str, str | None]] = []
        self._lock = Lock()

    def sign_in(self, typed_name: str, password: str, *, address: str | None = None) -> str:
        """A token for the visit. Tries count by name and by the visitor's address together."""
        name, now = account_name(typed_name)[:320], time.time()
        with self._lock:
            self._tries = [tried for tried in self._tries if tried[0] > now - _PAUSE_SECONDS]
            if sum(tried[1:] == (name, address) for tried in self._tries) >= _TRIES:
                raise InputError(f"Too many tries. Wait {_PAUSE_SECONDS // 60} minutes.")
            self._tries.append((now, name, address))
        account = (accounts(self._folder) or {}).get(name)
        stored = account.password_hash if account else None
        if not passwords.matches(password, stored):
            raise InputError("The name or the password is wrong.")
        token = secrets.token_urlsafe(32)
        with self._lock:
            self._tries = [tried for tried in self._tries if tried[1:] != (name, address)]
            self._visits = {key: visit for key, visit in self._visits.items() if visit.ends > now}
            self._visits[token] = _Visit(name=name, password_hash=stored, ends=now + VISIT_SECONDS)
        return token

    def sign_out(self, token: str | None) -> None:
        with self._lock:
            self._visits.pop(token or "", None)

    def user(self, token: str | None) -> User | None:
        visit = self._visits.get(token or "")
        if visit is None or visit.ends < time.time():
            return None
        account = (accounts(self._folder) or {}).get(visit.name)
        if account is None or account.password_hash != visit.password_hash:
            return None
        return as_user(visit.name, account)


def is_vouched_for(claims: Mapping[str, object]) -> bool:
    """Until the provider's token expires, and no longer than a visit with a password.

    Streamlit checks the token once, and then keeps its claims in a cookie for 30 days.
    """
    issued, expires = claims.get("iat"), claims.get("exp")
    if not (isinstance(issued, int | float) and isinstance(expires, int | float)):
        return False
    return bool(claims.get("is_logged_in")) and time.time() < min(expires, issued + VISIT_SECONDS)


def oidc_user(folder: Path, claims: Mapping[str, object]) -> User | None:
    """The user whom an identity provider vouches for, if listed by address or by domain."""
    email = claims.get("email")
    if not (is_vouched_for(claims) and isinstance(email, str) and "@" in email[1:]):
        return None
    if str(claims.get("email_verified", True)).lower() != "true":
        return None
    name, known = account_name(email), accounts(folder) or {}
    account = known.get(name) or known.get(name[name.rindex("@") :])
    return as_user(name, account) if account and not account.password_hash else None
