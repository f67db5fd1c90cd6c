"""Whose change a transaction is."""

import getpass

from gridward.schema.sql import Connection, fetch_value, literal


def name_author(connection: Connection, name: str) -> None:
    connection.execute(f"SET VARIABLE author = {literal(name)}")


def author(connection: Connection) -> str:
    """The one who was named, or else the account that runs the program."""
    if named := fetch_value(connection, "SELECT getvariable('author')"):
        return str(named)
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "unknown"
