"""Keeping and checking passwords, as salted scrypt hashes."""

import hashlib
import hmac
import secrets
import unicodedata
from threading import Lock

from gridward.engine.errors import InputError

SHORTEST = 12
_COST = (2**15, 8, 3)  # scrypt's N, r and p: 32 MB and about 0.2 s a guess
_ONE_AT_A_TIME = Lock()  # so that many guesses at once cannot exhaust the memory


def hashed(password: str) -> str:
    if len(password) < SHORTEST:
        raise InputError(f"A password needs {SHORTEST} characters or more.")
    salt = secrets.token_hex(16)
    return "$".join(["scrypt", *map(str, _COST), salt, _digest(password, salt, *_COST)])


def matches(password: str, stored: str | None) -> bool:
    """Takes as long with no stored hash, so that the time does not tell which names exist."""
    if stored is None:
        _digest(password, "00", *_COST)
        return False
    _, n, r, p, salt, digest = stored.split("$")
    return hmac.compare_digest(_digest(password, salt, int(n), int(r), int(p)), digest)


def _digest(password: str, salt: str, n: int, r: int, p: int) -> str:
    typed = unicodedata.normalize("NFKC", password).encode(errors="replace")
    with _ONE_AT_A_TIME:
        return hashlib.scrypt(typed, salt=bytes.fromhex(salt), n=n, r=r, p=p, maxmem=2**28).hex()
