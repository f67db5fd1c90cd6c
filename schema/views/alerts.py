"""Alerts, and what became of them."""

from gridward.schema.tables.alerts import Alert, AlertDelivery
from gridward.schema.views.base import View, column_comments

VIEWS = (
    View(
        name="outbox",
        comment="Each alert to each destination: waiting, sent or dropped.",
        query="""
            SELECT alert_id, raised_at, topic, subject, title, destination, status, attempts,
                sent_at, failure, cleared_at, message, attachment
            FROM alerts JOIN alert_deliveries USING (alert_id)""",
        columns=column_comments(AlertDelivery, Alert),
    ),
)
