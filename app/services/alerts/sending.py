"""Handing one message to apprise.

Apprise and the libraries below it quote URLs, hosts and servers' answers, and any of them may hold
a secret. So their logs and errors end here, and a failure is told in our own words.
"""

import logging
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from gridward.app.services.alerts.destinations import Destination
from gridward.app.services.alerts.messages import Message
from gridward.engine.errors import InputError

_LOGGERS = ("apprise", "urllib3", "requests_oauthlib", "oauthlib")
_ANSWER_SECONDS = 30.0  # by default 4, after which a slow server would get the message again
_CODE = re.compile(r"(?:error=|Socket Exception: (?:\{.*?)?\()([345]\d\d)\b")
_CAUSES = {
    "(?i)connection refused|actively refused": "Its server refused the connection.",
    "(?i)timed out|timeout": "Its server did not answer in time.",
    "CERTIFICATE_VERIFY_FAILED": "Its server's certificate is not trusted.",
    "(?i)name or service|name resolution|getaddrinfo": "Its server's name is not known.",
}
_TOO_LARGE = (413, 552)  # in HTTP, and in SMTP
_turn = threading.Lock()


@dataclass(frozen=True)
class Failure:
    reason: str
    code: int | None = None
    """What the server answered. Without one, further messages would fail in the same way."""


def send(to: Destination, message: Message) -> Failure | None:
    """A briefing that is gone or too large does not hold up its alert, which names it."""
    if message.attachment and to.attach and message.attachment.is_file():
        failure = _send(to, message)
        if not (failure and failure.code in _TOO_LARGE):
            return failure
    return _send(to, replace(message, attachment=None))


def _send(to: Destination, message: Message) -> Failure | None:
    try:
        url = to.url()
    except InputError as error:
        return Failure(str(error))
    try:
        import apprise
        from apprise.attachment.file import AttachFile
    except ImportError:
        return Failure(
            'Alerts need apprise, which is an extra. Run `pip install ".[alerts]"` in '
            "Gridward's folder."
        )
    with _logs_kept_back() as said:
        try:
            # A redirect would turn the POST into a GET, and an empty request would pass for sent.
            asset = apprise.AppriseAsset(app_id="Gridward", async_mode=False, http_redirects=False)
            if (service := apprise.Apprise.instantiate(url, asset=asset)) is None:
                return Failure(f"Apprise cannot use the URL in {to.url_place}. Check its form.")
            if "rto=" not in url:
                service.socket_read_timeout = max(service.socket_read_timeout, _ANSWER_SECONDS)
            file = message.attachment if service.attachment_support else None
            if apprise.Apprise(service, asset=asset).notify(
                title=message.title,
                body=message.body,
                body_format=apprise.NotifyFormat.TEXT,
                notify_type=apprise.NotifyType.WARNING,
                attach=file and AttachFile(str(file)),
            ):
                return None
        except Exception as error:
            return Failure(f"Apprise failed with {type(error).__name__}.")
    return _failure("\n".join(said), to)


def _failure(said: str, to: Destination) -> Failure:
    if code := _CODE.search(said):
        return Failure(f"Its server answered with the code {code[1]}.", int(code[1]))
    known = (cause for pattern, cause in _CAUSES.items() if re.search(pattern, said))
    return Failure(next(known, f"It was not accepted. Check the URL in {to.url_place}."))


class _Keeper(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        line = record.getMessage()
        if record.levelno >= logging.WARNING or line.startswith("Socket Exception"):
            self.lines.append(line)  # not the others, which quote our own message


@contextmanager
def _logs_kept_back() -> Iterator[list[str]]:
    keeper, loggers = _Keeper(), [logging.getLogger(name) for name in _LOGGERS]
    with _turn:
        before = [(logger.handlers, logger.propagate, logger.level) for logger in loggers]
        for logger in loggers:
            logger.handlers, logger.propagate = [keeper], False
            logger.setLevel(logging.DEBUG)
        try:
            yield keeper.lines
        finally:
            for logger, (handlers, propagate, level) in zip(loggers, before, strict=True):
                logger.handlers, logger.propagate = handlers, propagate
                logger.setLevel(level)
