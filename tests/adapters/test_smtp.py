"""What each answer of a mail server, or the lack of one, means for a delivery."""

import socket
import ssl
import threading
from contextlib import suppress
from pathlib import Path

import pytest

from adapters import Refused
from tests import servers
from tests.adapters.making import PARTNER, deliver, parcel, results

HANG_UP, SILENCE = "hang up", "silence"


class ScriptedServer:
    """Says yes, except once to each line in `script`. The line "." ends a mail."""

    def __init__(self, certificates):
        self.script = {}
        self.mails = []
        self._tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        self._tls.load_cert_chain(certificates / "server.pem", certificates / "server.key")
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.encrypted = True
        self.table = {
            "type": "smtp",
            "host": "127.0.0.1",
            "port": self.listener.getsockname()[1],
            "tls": "implicit",
            "ca_file": certificates / "ca.pem",
            "sender": "gateway@example.test",
        }
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while True:
                connection, _ = self.listener.accept()
                if self.encrypted:
                    connection = self._tls.wrap_socket(connection, server_side=True)
                with connection, connection.makefile("rb") as lines, suppress(OSError):
                    self._talk(connection, (line.decode().rstrip() for line in lines))

    def _talk(self, connection, lines):
        connection.sendall(b"220 Ready\r\n")
        recipients, in_mail = [], False
        for line in lines:
            if in_mail and line != ".":
                continue
            answer = self.script.pop(line, "354 Go on" if line == "DATA" else "250 OK")
            if line.startswith("RCPT") and answer.startswith("250"):
                recipients.append(line[9:-1])
            if line == ".":
                self.mails.append(recipients)
                recipients = []
            if answer == HANG_UP:
                return
            if answer != SILENCE:
                connection.sendall(f"{answer}\r\n".encode())
            in_mail = answer.startswith("354")


@pytest.fixture
def server(mail_server):
    scripted = ScriptedServer(Path(mail_server["RIG_CA_FILE"]).parent)
    with scripted.listener:
        yield scripted
        scripted.listener.shutdown(socket.SHUT_RDWR)


def to(*recipients, **more):
    return parcel(letter={"recipients": recipients}, **more)


def test_dots_and_the_message_id_survive_the_journey(table_for, open_destination, mail_server):
    outcome = deliver(open_destination(table_for("smtp")), parcel())

    (mail,) = servers.read_mailbox(mail_server)
    assert outcome.reached == (PARTNER,)
    assert mail["Message-ID"] == "<site-1@example.test>"
    assert mail.get_body().get_content().splitlines() == parcel().letter.body.splitlines()


def test_an_unknown_recipient_fails_and_the_other_is_reached(
    table_for, open_destination, mail_server
):
    outcome = deliver(open_destination(table_for("smtp")), to("nobody@example.test", PARTNER))

    assert results([outcome]) == ["FAILED"]
    assert (outcome.reached, outcome.refused) == ((PARTNER,), ("nobody@example.test",))
    assert "nobody@example.test: 550" in outcome.detail
    assert len(servers.read_mailbox(mail_server)) == 1


def test_only_deferred_recipients_are_tried_again(server, open_destination):
    server.script = {"RCPT TO:<later@b.test>": "450 Busy", "RCPT TO:<never@b.test>": "550 Unknown"}
    everyone = ("Now@b.test", "later@b.test", "never@b.test")
    destination = open_destination(server.table)

    first = deliver(destination, to(*everyone))
    settled = frozenset(first.reached + first.refused)
    second = deliver(destination, to(*everyone, attempt=2, settled_recipients=settled))

    assert results([first, second]) == ["NOT_YET", "DONE"]
    assert (first.reached, first.refused) == (("Now@b.test",), ("never@b.test",))
    assert server.mails == [["Now@b.test"], ["later@b.test"]]


@pytest.mark.parametrize("one", [to(), to(PARTNER, settled_recipients={PARTNER})])
def test_a_mail_with_nobody_to_go_to_fails(server, open_destination, one):
    assert results([deliver(open_destination(server.table), one)]) == ["FAILED"]
    assert server.mails == []


@pytest.mark.parametrize(
    "line", ["MAIL FROM:<gateway@example.test>", f"RCPT TO:<{PARTNER}>", "DATA", "."]
)
@pytest.mark.parametrize(("answer", "result"), [("451 Later", "NOT_YET"), ("554 No", "FAILED")])
def test_a_refusal_is_passing_or_final_by_its_code(server, open_destination, line, answer, result):
    server.script = {line: answer}
    destination = open_destination(server.table)

    outcomes = [deliver(destination, parcel(number)) for number in (1, 2)]

    assert results(outcomes) == [result, "DONE"]
    assert outcomes[0].reached == ()
    assert answer in outcomes[0].detail


@pytest.mark.parametrize(
    "line", ["MAIL FROM:<gateway@example.test>", f"RCPT TO:<{PARTNER}>", "DATA"]
)
def test_a_connection_lost_before_the_mail_ends_is_safe_to_retry(server, open_destination, line):
    server.script = {line: HANG_UP}

    outcomes = open_destination(server.table).publish([parcel(1), parcel(2)])

    assert results(outcomes) == ["NOT_YET", "DONE"]
    assert len(server.mails) == 1


@pytest.mark.parametrize(
    "answer", [HANG_UP, SILENCE, "gibberish", pytest.param("250 " + "x" * 9000, id="endless")]
)
def test_no_clear_answer_to_a_whole_mail_is_uncertain(server, open_destination, answer):
    server.script = {".": answer}

    outcome = deliver(open_destination(server.table, timeout_seconds=1), parcel())

    assert (results([outcome]), outcome.reached) == (["UNCERTAIN"], ())
    assert len(server.mails) == 1


def test_a_server_that_has_gone_leaves_no_doubt(table_for, relayed, open_destination):
    relay, table = relayed(table_for("smtp"))
    destination = open_destination(table)
    relay.close()

    assert results(destination.publish([parcel(1), parcel(2)])) == ["NOT_YET", "NOT_YET"]


def test_trouble_at_quit_does_not_undo_a_delivery(server, open_destination):
    server.script = {"quit": HANG_UP}
    destination = open_destination(server.table)

    outcome = deliver(destination, parcel())
    destination.close()

    assert (results([outcome]), server.script) == (["DONE"], {})


def test_a_server_without_starttls_is_refused(server, open_destination):
    server.encrypted = False

    with pytest.raises(Refused, match="offers no STARTTLS"):
        open_destination(server.table, tls="starttls")
