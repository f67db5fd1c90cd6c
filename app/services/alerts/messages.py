"""From waiting alerts to the messages that carry them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gridward.app.export.labels import printable
from gridward.schema.sql import Row

MOST_LISTED = 20
MOST_FORECASTS = 5
_MOST_OF_AN_ALERT, _MOST_IN_TITLE = 3_000, 150
_SEVERAL = {
    "refresh": "A refresh had {:,} failures",
    "quiet_feed": "{:,} feeds are quiet",
    "rejected_rows": "Many rows of {:,} files were rejected",
    "forecast": "{:,} forecasts are above a threshold",
    "oil_test": "{:,} oil tests have worsened",
}
# Chat services read these in plain text too: @everyone, <!channel>, <@user>, <address|label>.
_MENTION = re.compile(r"(?<!\w)@|@(?=everyone|here)|<(?=[!@#]|\w+:)")


@dataclass(frozen=True, kw_only=True)
class Message:
    title: str
    body: str
    attachment: Path | None = None
    alert_ids: list[int] = field(default_factory=list)


def message(folder: Path, title: str, *paragraphs: str) -> Message:
    return Message(
        title=_plain(_cut(" ".join(f"Gridward ({folder.name}): {title}".split()), _MOST_IN_TITLE)),
        body="\n\n".join(map(_plain, paragraphs)),
    )


def messages_of(folder: Path, alerts: Sequence[Row]) -> Iterator[Message]:
    """One for each topic, so that a hundred bad files are one mail. Forecasts go first, singly."""
    for topic in sorted({alert["topic"] for alert in alerts}, key=lambda t: (t != "forecast", t)):
        own = [alert for alert in alerts if alert["topic"] == topic]
        are_apart = topic == "forecast" and len(own) <= MOST_FORECASTS
        for together in [[alert] for alert in own] if are_apart else [own]:
            yield _carrying(folder, together)


def _carrying(folder: Path, alerts: list[Row]) -> Message:
    first, is_alone = alerts[0], len(alerts) == 1
    listed = sorted(alerts, key=lambda alert: alert["cleared_at"] is not None)[:MOST_LISTED]
    paragraphs = [_paragraph(folder, alert) for alert in listed]
    if more := len(alerts) - len(listed):
        paragraphs.append(f"And {more:,} more, which `gridward alerts list` shows.")
    title = first["title"] if is_alone else _SEVERAL[first["topic"]].format(len(alerts))
    text = message(folder, title, *paragraphs)
    # An outdated page would be read, or handed on, without the line that says so.
    has_file = is_alone and first["attachment"] and not first["cleared_at"]
    return Message(
        title=text.title,
        body=text.body,
        attachment=folder / first["attachment"] if has_file else None,
        alert_ids=[alert["alert_id"] for alert in alerts],
    )


def _paragraph(folder: Path, alert: Row) -> str:
    lines = [f"Alert {alert['alert_id']}, {alert['raised_at']:%Y-%m-%d %H:%M} UTC:"]
    if cleared_at := alert["cleared_at"]:
        lines.append(f"No longer current since {cleared_at:%Y-%m-%d %H:%M} UTC.")
    lines.append(_cut(alert["message"], _MOST_OF_AN_ALERT))
    if alert["attachment"]:
        lines.append(f"Briefing: {folder / alert['attachment']}")
    return "\n".join(lines)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def _plain(text: str) -> str:
    return _MENTION.sub("\\g<0>\u200b", printable(text))
