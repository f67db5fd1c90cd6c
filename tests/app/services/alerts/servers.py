"""A webhook and a mail server on this machine, and settings that point at them."""

import email
import email.policy
import json
import socket
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

from aiosmtpd.controller import Controller

from tests.app.services.maintenance.workspaces import configure

SECRET = "s3cret-t0ken"
HOOK = '[[alerts.destinations]]\nname = "hook"\nurl_variable = "TEST_HOOK"'
MAIL = '[[alerts.destinations]]\nname = "mail"\nurl_variable = "TEST_MAIL"'


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        posted = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        status = self.server.answer(posted)
        if status == 200:
            self.server.received.append(posted)
        self.send_response(status)
        self.send_header("Location", "/moved")
        self.end_headers()
        self.wfile.write(self.path.encode())  # as servers do, it quotes the secret

    def do_GET(self):
        self.send_response(200)
        self.end_headers()

    def log_message(self, *_):
        pass


class Webhook(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"json://127.0.0.1:{self.server_port}/{SECRET}"
        self.received, self.answer = [], lambda posted: 200

    def titles(self):
        """Of the messages since it was last asked. They stay in `last`."""
        self.last, self.received = self.received, []
        return [posted["title"].partition("): ")[2] for posted in self.last]


@contextmanager
def webhook():
    with Webhook() as server:
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()


class Mailbox:
    answer = "250 OK"

    def __init__(self, port):
        self.received = []
        self.url = f"mailto://127.0.0.1:{port}?from=gridward@example.org&to={SECRET}@example.org"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if self.answer.startswith("250"):
            mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
            self.received.append(mail)
        return self.answer


@contextmanager
def mail_server():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    mailbox = Mailbox(port)
    controller = Controller(mailbox, hostname="127.0.0.1", port=port, server_hostname="localhost")
    controller.start()
    try:
        yield mailbox
    finally:
        controller.stop()


def watch(workspace, kind, *lines, **refresh):
    """One source, the folder `in`, and then these lines of TOML."""
    configure(workspace, (kind, "in", *lines), **{"backups_kept": 0} | refresh)
