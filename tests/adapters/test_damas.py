"""What DAMAS receives, and what each of its answers proves."""

import logging
from xml.sax.saxutils import escape

import pytest
from lxml import etree

from adapters import Result
from tests.adapters.making import SCHEDULE
from tests.damas_server import PASSWORD, PREFIXES, completed, drop, fault, plain, soap, state

ACKNOWLEDGEMENT = '<Ack xmlns="urn:ack"><Reason code="A02">Respinsă</Reason></Ack>'.encode()
TEXT = {"Content-Type": "text/plain"}
POLLING = {"mode": "polling", "poll_seconds": 0.001}
REGISTERED = state("REGISTERED", request_id=41)
RUNNING = state("RUNNING", request_id=41)


def canonical(document):
    return etree.tostring(etree.fromstring(document), method="c14n")


def operations(damas):
    return [call.operation for call in damas.calls]


def test_a_completed_request_is_done_and_brings_its_document_whatever_that_says(damas, submit):
    damas.script(completed(ACKNOWLEDGEMENT))

    outcome = submit()

    assert outcome.result is Result.DONE
    assert canonical(outcome.reply) == canonical(ACKNOWLEDGEMENT)
    assert (operations(damas), damas.documents) == (["RunSynchronous"], [SCHEDULE])


@pytest.mark.parametrize("result", ["", " ", "OK"])
def test_a_result_without_a_document_is_no_reply(damas, submit, result):
    damas.script(state("COMPLETED", result=result))

    outcome = submit()

    assert (outcome.result, outcome.reply) == (Result.DONE, None)


def test_an_escaped_reply_is_read_whatever_encoding_it_declares(damas, submit):
    text = f'<?xml version="1.0" encoding="utf-16"?>\n{ACKNOWLEDGEMENT.decode()}'
    damas.script(state("COMPLETED", result=escape(text)))

    assert submit().reply == ACKNOWLEDGEMENT


def test_none_of_several_documents_in_a_result_is_lost(damas, submit):
    damas.script(state("COMPLETED", result="<a/><b/>"))

    assert [child.tag for child in etree.fromstring(submit().reply)] == ["a", "b"]


@pytest.mark.parametrize("document_as", ["element", "text"])
@pytest.mark.parametrize(
    "document",
    [
        SCHEDULE,
        ACKNOWLEDGEMENT,
        '<?xml version="1.0" encoding="ISO-8859-2"?><a>ă</a>'.encode("iso-8859-2"),
    ],
)
def test_a_document_keeps_its_namespaces_and_letters(damas, submit, document, document_as):
    submit(document, document_as=document_as)

    assert list(map(canonical, damas.documents)) == [canonical(document)]


@pytest.mark.parametrize(
    "content", [b"", b"a;b\n", b"<a>", b'<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>']
)
def test_a_payload_that_is_not_plain_xml_fails_unsent(damas, submit, content):
    assert (submit(content).result, damas.calls) == (Result.FAILED, [])


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (fault("Sender", "Gate\n closed"), "Sender: Gate closed"),
        (fault("MustUnderstand", "Security"), "MustUnderstand: Security"),
        (plain(401), "401 Unauthorized"),
        (plain(403, b"Not your flow", TEXT), "403 Forbidden: Not your flow"),
        (state("ERROR", "Poarta e închisă"), "ERROR: Poarta e închisă"),
    ],
)
def test_a_clear_refusal_fails_with_the_servers_words(damas, submit, answer, words):
    damas.script(answer)

    outcome = submit()

    assert outcome.result is Result.FAILED
    assert words in outcome.detail


UNCLEAR = {
    "dropped": drop,
    "cut short": plain(200, b"<s:Envelope", {"Content-Length": 500}),
    "not HTTP": lambda call: call.wfile.write(b"hello\r\n\r\n"),
    "empty": plain(200),
    "a web page": plain(200, b"<html/>"),
    "no output": soap(200, "<Other/>"),
    "bad gateway": plain(502, b"<html/>"),
    "unavailable": plain(503),
    "redirect": plain(307, headers={"Location": "/elsewhere"}),
    "receiver fault": fault("Receiver", "Database error"),
    "unknown state": state("PERHAPS"),
    "no state": state(""),
    "still running": RUNNING,
}


@pytest.mark.parametrize("answer", UNCLEAR.values(), ids=UNCLEAR)
def test_any_other_answer_is_uncertain_and_nothing_is_sent_again(damas, submit, answer):
    damas.script(answer)

    assert (submit().result, len(damas.calls)) == (Result.UNCERTAIN, 1)


def test_an_entity_in_a_reply_is_never_expanded(damas, submit, tmp_path):
    (tmp_path / "state").write_text("COMPLETED")
    reply = (
        f'<!DOCTYPE e [<!ENTITY state SYSTEM "{(tmp_path / "state").as_uri()}">]>'
        f'<Envelope xmlns="{PREFIXES["s"]}"><Body><Response><Output>'
        "<RQState><Code>&state;</Code></RQState></Output></Response></Body></Envelope>"
    )
    damas.script(plain(200, reply.encode()))

    outcome = submit()

    assert outcome.result is Result.UNCERTAIN
    assert "DOCTYPE" in outcome.detail


@pytest.mark.parametrize(
    "answer",
    [
        fault("Sender", f"Bad password {PASSWORD}"),
        state("ERROR", "x" * 480 + PASSWORD),
        state(escape(PASSWORD), request_id=escape(PASSWORD)),
        plain(401, f"{PASSWORD} {escape(PASSWORD)}".encode(), TEXT),
        lambda call: call.wfile.write(f"{PASSWORD}\r\n\r\n".encode()),
    ],
)
def test_a_password_that_the_server_echoes_is_not_passed_on(damas, submit, answer):
    damas.script(answer)

    shown = repr(submit())

    assert "p<" not in shown
    assert "Secret" not in shown


def test_a_wrong_password_fails_and_is_shown_nowhere(damas, submit, monkeypatch, caplog):
    monkeypatch.setenv("PASSWORD", "wrong-Secret")
    caplog.set_level(logging.DEBUG)

    outcome = submit(password="env:PASSWORD")

    assert (outcome.result, damas.documents) == (Result.FAILED, [])
    assert "Secret" not in repr(outcome) + caplog.text


def test_polling_submits_once_and_outlasts_failed_polls(damas, submit):
    troubles = [drop, plain(503), fault("Receiver", "Busy"), completed(request_id=40)]
    damas.script(REGISTERED, RUNNING, *troubles, completed(ACKNOWLEDGEMENT))

    outcome = submit(**POLLING)

    assert (outcome.result, outcome.detail) == (
        Result.DONE,
        "DAMAS reports request 41 as COMPLETED.",
    )
    assert canonical(outcome.reply) == canonical(ACKNOWLEDGEMENT)
    assert operations(damas) == ["RunAsynchronous"] + ["CheckRQResult"] * 6
    assert {call.body.findtext("{*}RQID") for call in damas.calls[1:]} == {"41"}
    assert damas.documents == [SCHEDULE]


def test_a_registered_request_that_ends_in_error_fails(damas, submit):
    damas.script(REGISTERED, state("ERROR", "Gate closed"))

    outcome = submit(**POLLING)

    assert outcome.result is Result.FAILED
    assert "request 41 as ERROR: Gate closed" in outcome.detail


@pytest.mark.parametrize("answer", [plain(401), fault("Sender", "No such request"), state("ODD")])
def test_a_refused_or_unknown_poll_leaves_a_registered_request_uncertain(damas, submit, answer):
    damas.script(REGISTERED, answer)

    outcome = submit(**POLLING)

    assert (outcome.result, len(damas.calls)) == (Result.UNCERTAIN, 2)
    assert "request 41" in outcome.detail


def test_a_request_that_outlasts_the_wait_is_uncertain(damas, submit):
    damas.script(REGISTERED, RUNNING)

    outcome = submit(**POLLING, wait_seconds=0)

    assert (outcome.result, damas.documents) == (Result.UNCERTAIN, [SCHEDULE])
    assert "request 41" in outcome.detail


def test_a_poll_that_cannot_connect_never_offers_the_document_for_another_try(damas, submit):
    def register_and_go_down(call):
        damas.shutdown()
        damas.socket.close()
        REGISTERED(call)

    damas.script(register_and_go_down)

    assert submit(**POLLING, wait_seconds=0).result is Result.UNCERTAIN


@pytest.mark.parametrize(
    ("answer", "result"),
    [(completed(), Result.DONE), (drop, Result.UNCERTAIN), (state("REGISTERED"), Result.UNCERTAIN)],
)
def test_without_a_pending_request_id_nothing_is_polled(damas, submit, answer, result):
    damas.script(answer)

    assert (submit(**POLLING).result, len(damas.calls)) == (result, 1)


def test_every_unconfirmed_name_follows_the_settings(damas, submit):
    damas.namespace, damas.action = "urn:other", "urn:act"
    damas.script(state("QUEUED", request_id=7), state("OK"))

    outcome = submit(
        **POLLING,
        namespace="urn:other",
        action="urn:act",
        submit_operation="Submit",
        poll_operation="Ask",
        poll_element="Ticket",
        parameter_element="File",
        parameter_name="Plan",
        pending_states=["QUEUED"],
        completed_states=["OK"],
    )

    submission, poll = (call.body for call in damas.calls)
    assert (outcome.result, operations(damas)) == (Result.DONE, ["Submit", "Ask"])
    assert submission.find(".//{urn:other}File").get("Name") == "Plan"
    assert poll.findtext("{urn:other}Ticket") == "7"
