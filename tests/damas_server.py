"""An imitation of DAMAS on loopback, which shares no code with the adapter.

    with damas_server.serving(tmp_path) as damas:
        damas.script(completed(acknowledgement), drop)  # The answers to the next two calls.
        ...                                             # Deliver to `damas.table`.
        assert len(damas.documents) == 2

An answer is a function of the `Call`. With no script left, a call is completed with no result.
"""

import ipaddress
import socket
import ssl
import threading
from collections import deque
from contextlib import contextmanager, suppress
from copy import deepcopy
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from xml.sax.saxutils import escape

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from lxml import etree

USER, PASSWORD, FLOW = "opcom", "p<ă>&ss-Secret", "SCHEDULE_UPLOAD"
NAMESPACE = "http://markets.transelectrica.ro/wse"
WSS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss"
PREFIXES = {
    "s": "http://www.w3.org/2003/05/soap-envelope",
    "sec": f"{WSS}-wssecurity-secext-1.0.xsd",
    "u": f"{WSS}-wssecurity-utility-1.0.xsd",
}


def plain(status, body=b"", headers=None):
    def answer(call):
        call.begin(status, {"Content-Length": len(body)} | (headers or {}))
        call.wfile.write(body)

    return answer


def soap(status, content):
    envelope = f'<s:Envelope xmlns:s="{PREFIXES["s"]}"><s:Body>{content}</s:Body></s:Envelope>'
    return plain(status, envelope.encode(), {"Content-Type": "application/soap+xml;charset=UTF-8"})


def fault(code, reason):
    return soap(
        400 if code == "Sender" else 500,
        f"<s:Fault><s:Code><s:Value>s:{code}</s:Value></s:Code>"
        f'<s:Reason><s:Text xml:lang="en">{escape(reason)}</s:Text></s:Reason></s:Fault>',
    )


def state(code, description="", *, request_id=-1, result=""):
    def answer(call):
        name = f"d:{call.operation}Response"
        soap(
            200,
            f'<{name} xmlns:d="{call.server.namespace}"><d:Output>'
            f"<d:RQID>{request_id}</d:RQID><d:Result>{result}</d:Result><d:RQState>"
            f"<d:Code>{code}</d:Code><d:Description>{escape(description)}</d:Description>"
            f"</d:RQState></d:Output></{name}>",
        )(call)

    return answer


def completed(document=None, **more):
    result = etree.tostring(etree.fromstring(document), encoding="unicode") if document else ""
    return state("COMPLETED", result=result, **more)


def drop(call):
    """Hangs up, having taken the document."""


def trickle(call):
    """Never ends its reply, and is never silent."""
    call.begin(200, {"Content-Length": 10**9})
    while not call.server.closing.wait(0.01):
        call.wfile.write(b" ")


class Call(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        if server.answer_unread:
            return server.answer_unread(self)
        envelope = etree.fromstring(self.rfile.read(int(self.headers["Content-Length"])))
        (self.body,) = envelope.find("s:Body", PREFIXES)
        self.operation = etree.QName(self.body).localname
        server.calls.append(self)
        if complaint := self._complaint(envelope):
            return fault("Sender", complaint)(self)
        for parameter in self.body.iterfind("{*}Input/{*}Parameters/*"):
            document = deepcopy(parameter[0]) if len(parameter) else None
            content = parameter.text.encode() if document is None else etree.tostring(document)
            server.documents.append(content)
        return (server.answers.popleft() if server.answers else completed())(self)

    def begin(self, status, headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, str(value))
        self.end_headers()

    def log_message(self, *_):
        pass

    def _complaint(self, envelope):
        namespace = self.server.namespace

        def security(path):
            return envelope.xpath(f"string(s:Header/sec:Security/{path})", namespaces=PREFIXES)

        action = self.server.action or f"{namespace}/{self.operation}"
        if self.headers["Content-Type"] != f'application/soap+xml;charset=UTF-8;action="{action}"':
            return "Wrong content type or action"
        if etree.QName(self.body).namespace != namespace:
            return "Wrong namespace"
        if security("@s:mustUnderstand") != "true":
            return "No security header"
        token = ("sec:Username", "sec:Password", "sec:Password/@Type")
        expected = [USER, PASSWORD, f"{WSS}-username-token-profile-1.0#PasswordText"]
        if [security(f"sec:UsernameToken/{path}") for path in token] != expected:
            return "Wrong user or password"
        created, expires = (security(f"u:Timestamp/u:{end}") for end in ("Created", "Expires"))
        now = datetime.now(UTC) + timedelta(minutes=5)
        if not created <= f"{now:%Y-%m-%dT%H:%M:%SZ}" < expires or not created.endswith("Z"):
            return "Wrong timestamp"
        if self.body.findtext("d:Input/d:FID", namespaces={"d": namespace}) not in (None, FLOW):
            return "Unknown flow"
        return None


class Damas(ThreadingTCPServer):
    """`table` holds a destination's settings, and `documents` what came, repeats included."""

    def __init__(self, folder, client_ca):
        super().__init__(("127.0.0.1", 0), Call)
        self.namespace, self.action = NAMESPACE, None
        self.calls, self.documents, self.answers = [], [], deque()
        self.answer_unread = None
        """An answer to give as soon as a request's headers have come."""
        self.closing = threading.Event()
        certificate, key = certify(folder, "damas")
        self._tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self._tls.load_cert_chain(certificate, key)
        if client_ca:
            self._tls.load_verify_locations(client_ca)
            self._tls.verify_mode = ssl.CERT_REQUIRED
        (folder / "damas.password").write_text(PASSWORD, "utf-8")
        self.table = {
            "type": "damas",
            "url": f"https://127.0.0.1:{self.server_address[1]}/wse",
            "user": USER,
            "password": f"file:{folder / 'damas.password'}",
            "flow": FLOW,
            "ca_file": str(certificate),
        }

    def script(self, *answers):
        self.answers.extend(answers)

    def finish_request(self, request, address):
        with suppress(OSError):
            request.settimeout(30)
            try:
                connection = self._tls.wrap_socket(request.dup(), server_side=True)
            except ssl.SSLError:
                # Closing on unread bytes would send a reset, which may overtake the TLS alert.
                request.shutdown(socket.SHUT_WR)
                while request.recv(1 << 16):
                    pass
            else:
                with connection:
                    Call(connection, address, self)


@contextmanager
def serving(folder, *, client_ca=None):
    with Damas(folder, client_ca) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()


def certify(folder, name, passphrase=None, *, until=datetime(9999, 1, 1, tzinfo=UTC)):
    """The files of a self-signed certificate for 127.0.0.1, and of its key."""
    key = ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    loopback = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    certificate = (
        x509.CertificateBuilder(subject, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(datetime(2000, 1, 1, tzinfo=UTC))
        .not_valid_after(until)
        .add_extension(loopback, critical=False)
        .sign(key, hashes.SHA256())
    )
    lock = (
        serialization.BestAvailableEncryption(passphrase.encode())
        if passphrase
        else serialization.NoEncryption()
    )
    pem, files = serialization.Encoding.PEM, (folder / f"{name}.pem", folder / f"{name}.key")
    files[0].write_bytes(certificate.public_bytes(pem))
    files[1].write_bytes(key.private_bytes(pem, serialization.PrivateFormat.PKCS8, lock))
    return files
