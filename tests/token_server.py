"""An OAuth2 token server on loopback, and the door at which the mail servers ask about a token."""

import json
import secrets
import ssl
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl

from tests.damas_server import certify

CLIENT, CLIENT_SECRET, USER = "gateway-app", "client&=ă-Secret", "gateway@example.test"


class _Request(BaseHTTPRequestHandler):
    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        issuer = self.server.issuer
        status, answer = (issuer.introspect if self.path == "/introspect" else issuer.grant)(form)
        body = json.dumps(answer).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Issuer:
    """A refresh token works once. Each refusal quotes the request, as a careless server might."""

    def __init__(self):
        self.requests, self.active, self.refresh_tokens = [], set(), set()
        self.next_answer = None

    def new_refresh_token(self):
        self.refresh_tokens.add(token := f"refresh-Secret-{secrets.token_hex()}")
        return token

    def grant(self, form):
        self.requests.append(form)
        if answer := self.next_answer:
            self.next_answer = None
            return answer
        if (form["client_id"], form.get("client_secret")) != (CLIENT, CLIENT_SECRET):
            return 401, {"error": "invalid_client", "error_description": f"AADSTS7000215: {form}"}
        renewed = {}
        if form["grant_type"] == "refresh_token":
            if form["refresh_token"] not in self.refresh_tokens:
                return 400, {"error": "invalid_grant", "error_description": str(form)}
            self.refresh_tokens.remove(form["refresh_token"])
            renewed = {"refresh_token": self.new_refresh_token()}
        self.active.add(token := f"access-Secret-{secrets.token_hex(700)}")
        return 200, {"access_token": token, "token_type": "Bearer", "expires_in": 3600} | renewed

    def introspect(self, form):
        return 200, {"active": form["token"] in self.active, "username": USER}


@contextmanager
def serving(folder):
    issuer = Issuer()
    certificate, key = certify(folder, "issuer")
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    (folder / "client.secret").write_text(CLIENT_SECRET, "utf-8")
    with (
        ThreadingHTTPServer(("127.0.0.1", 0), _Request) as front,
        ThreadingHTTPServer(("127.0.0.1", 0), _Request) as back,
    ):
        front.socket = tls.wrap_socket(front.socket, server_side=True)
        issuer.introspection_url = f"http://127.0.0.1:{back.server_port}/introspect"
        issuer.table = {
            "token_url": f"https://127.0.0.1:{front.server_port}/token",
            "client_id": CLIENT,
            "client_secret": f"file:{folder / 'client.secret'}",
            "ca_file": str(certificate),
        }
        for server in front, back:
            server.issuer = issuer
            threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield issuer
        finally:
            front.shutdown()
            back.shutdown()


def by_token(table, issuer, **more):
    """Mail settings with OAuth2 for their password, and a scope for which no token is in hand."""
    oauth2 = issuer.table | {"scope": f"mail {secrets.token_hex(4)}"} | more
    return {name: value for name, value in table.items() if name != "password"} | {"oauth2": oauth2}
