"""A mock OIDC provider on loopback, which vouches for one address without asking."""

import json
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qsl, urlencode, urlparse

from joserfc import jwt
from joserfc.jwk import RSAKey


class _Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        url, server = urlparse(self.path), self.server
        if url.path == "/authorize":
            asked = dict(parse_qsl(url.query))
            server.nonce = asked["nonce"]
            answer = urlencode({"code": "code", "state": asked["state"]})
            self.send_response(302)
            self.send_header("Location", f"{asked['redirect_uri']}?{answer}")
            self.end_headers()
        elif url.path == "/keys":
            self._send({"keys": [server.key.as_dict(private=False)]})
        else:
            paths = {"authorization_endpoint": "authorize", "token_endpoint": "token"}
            paths["jwks_uri"] = "keys"
            self._send({"issuer": server.url} | {k: f"{server.url}/{v}" for k, v in paths.items()})

    def do_POST(self):
        server, now = self.server, int(time.time())
        self.rfile.read(int(self.headers["Content-Length"]))
        claims = {"iss": server.url, "aud": "gridward", "sub": "1", "iat": now, "exp": now + 600}
        claims["iat"] -= server.token_age_seconds
        claims |= {"nonce": server.nonce, "email": server.email, "email_verified": True}
        token = jwt.encode({"alg": "RS256", "kid": "key"}, claims, server.key)
        self._send({"access_token": "token", "token_type": "Bearer", "id_token": token})

    def _send(self, content):
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(content).encode())

    def log_message(self, *_):
        pass


@contextmanager
def mock_provider(email):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Provider) as server:
        server.url, server.email = f"http://127.0.0.1:{server.server_port}", email
        server.token_age_seconds = 0
        server.key = RSAKey.generate_key(2048, {"kid": "key"})
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
