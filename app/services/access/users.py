"""The list of users, in `users.json`. It stays out of the store, which analysts can read."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, get_args

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from gridward.app.core.folder import Folder
from gridward.app.core.validation import did_you_mean
from gridward.app.services.access import passwords
from gridward.engine.checks import require_choice
from gridward.engine.errors import InputError
from gridward.schema.atomic import replacing
from gridward.schema.errors import StoreError
from gridward.schema.results.users import Role, User, Users

FILE_NAME = "users.json"
OIDC_FILE_NAME = "secrets.toml"


class Account(BaseModel, frozen=True):
    role: Role
    password_hash: Annotated[str, Field(pattern=r"^scrypt(\$\d+){3}(\$[0-9a-f]+){2}$")] | None


_ACCOUNTS = TypeAdapter(dict[str, Account])


def accounts(folder: Path) -> dict[str, Account] | None:
    """None if the workspace has never had a user. Without any, nobody can sign in."""
    try:
        return _ACCOUNTS.validate_json((folder / FILE_NAME).read_bytes())
    except FileNotFoundError:
        return None
    except (OSError, ValidationError) as error:
        cause = error.strerror if isinstance(error, OSError) else "it is damaged"
        raise StoreError(
            f"Cannot read {FILE_NAME}: {cause}. Nobody can sign in until it is mended, or is "
            "deleted and the users are added again."
        ) from None


def account_name(typed: str) -> str:
    return typed.strip().casefold()


def users(workspace: Folder) -> Users:
    """Who may sign in to the web app."""
    known = accounts(workspace.path)
    if known is None:
        return _listed({}, "There is no user, so the web app serves this machine without sign-in.")
    return _listed(known, f"Users who may sign in: {len(known)}.")


def add_user(
    workspace: Folder, name: str, *, role: Role = "viewer", password: str | None = None
) -> Users:
    """Add a user, or replace one. Without a password, `name` is an e-mail address for OIDC.

    A name such as `@example.org` stands for every address of that domain.
    """
    name = account_name(name)
    require_choice("The role", role, get_args(Role))
    if not name or not name.isprintable():
        raise InputError("A user needs a name of printable characters.")
    if password is None and "@" not in name[:-1]:
        raise InputError(
            f'"{name}" needs a password. Only an e-mail address, or a domain as in @example.org, '
            "can sign in with OIDC."
        )
    if password is not None and name.startswith("@"):
        raise InputError("A domain cannot have a password. Add each person by name.")
    password_hash = None if password is None else passwords.hashed(password)
    with _changing(workspace) as known:
        verb = "Replaced" if name in known else "Added"
        known[name] = Account(role=role, password_hash=password_hash)
    return _listed(known, f"{verb} the {role} {name}. The web app asks everyone to sign in.")


def remove_user(workspace: Folder, name: str) -> Users:
    """Remove a user, who is signed out at once."""
    name = account_name(name)
    with _changing(workspace) as known:
        if known.pop(name, None) is None:
            raise InputError(f'There is no user "{name}".{did_you_mean(name, list(known))}')
    last = f" Nobody can sign in now. To serve this machine without sign-in, delete {FILE_NAME}."
    verdict = f"Removed {name}.{'' if known else last}"
    if (domain := name[name.rfind("@") :]).startswith("@") and domain in known:
        verdict += f" They can still sign in as a {known[domain].role}, as can all of {domain}."
    return _listed(known, verdict)


@contextmanager
def _changing(workspace: Folder) -> Iterator[dict[str, Account]]:
    if workspace._user:
        raise InputError("Users are managed on the server,", fix="with {command:users}.")
    with workspace._store.locked():
        known = accounts(workspace.path) or {}
        yield known
        with replacing(workspace.path / FILE_NAME) as partial:
            partial.touch(mode=0o600)
            partial.write_bytes(_ACCOUNTS.dump_json(known, indent=2))


def as_user(name: str, account: Account) -> User:
    way = "password" if account.password_hash else "oidc"
    return User.model_validate({"name": name, "role": account.role, "signs_in_with": way})


def _listed(known: dict[str, Account], verdict: str) -> Users:
    return Users(verdict=verdict, users=[as_user(name, known[name]) for name in sorted(known)])
