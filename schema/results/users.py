"""The people who may sign in to the web app."""

from typing import Literal

from gridward.schema.results.base import Record, Report

Role = Literal["viewer", "editor"]


class User(Record):
    name: str
    role: Role
    """A viewer reads and runs studies. An editor also changes the data."""
    signs_in_with: Literal["password", "oidc"]


class Users(Report):
    main_table = "users"
    is_list = True

    users: list[User]
