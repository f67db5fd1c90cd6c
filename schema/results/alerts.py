"""What the commands for alerts answer."""

from datetime import datetime
from typing import Literal

from gridward.schema.results.base import Record, Report

Topic = Literal["refresh", "quiet_feed", "rejected_rows", "forecast", "oil_test"]


class OutboxEntry(Record):
    headline = ("alert_id", "raised_at", "destination", "status", "title", "failure")

    alert_id: int
    raised_at: datetime
    topic: Topic
    title: str
    destination: str
    status: Literal["waiting", "sent", "dropped"]
    attempts: int
    sent_at: datetime | None
    failure: str | None
    cleared_at: datetime | None
    message: str


class Outbox(Report):
    main_table = "alerts"

    waiting: int
    alerts: list[OutboxEntry]
    """Those that wait, then the newest."""


class Attempt(Record):
    destination: str
    messages_sent: int
    failure: str | None


class Sending(Report):
    main_table = "destinations"

    failed: bool
    destinations: list[Attempt]


class DestinationRow(Record):
    destination: str
    topics: list[str]
    attach: bool
    url_in: str
    """The file or the environment variable that holds its URL, which is never shown."""


class RuleRow(Record):
    rule: str
    value: float | None
    """None if it is not set."""
    meaning: str


class AlertRules(Report):
    main_table = "destinations"

    destinations: list[DestinationRow]
    rules: list[RuleRow]
