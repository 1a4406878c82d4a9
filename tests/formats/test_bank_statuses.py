"""Status reports, returns, and the words for their reasons."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest

from gateway.formats.bank import RETURNS, STATUS_REPORTS, Status, check_reasons, reason_in_words
from gateway.formats.problems import Rejected
from gateway.formats.reading import File
from gateway.resources import BadResource, Resources

HEADER = "<GrpHdr><MsgId>R-1</MsgId><CreDtTm>2026-10-26T09:00:00</CreDtTm></GrpHdr>"


def read(reader, text):
    return reader.read(File(text.encode(), Resources()))


def report(group="", batch="", answers="DD-1"):
    return (
        '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.002.001.10"><CstmrPmtStsRpt>'
        f"{HEADER}<OrgnlGrpInfAndSts><OrgnlMsgId>{answers}</OrgnlMsgId>{group}</OrgnlGrpInfAndSts>"
        f"{batch and f'<OrgnlPmtInfAndSts>{batch}</OrgnlPmtInfAndSts>'}</CstmrPmtStsRpt></Document>"
    )


def payment(inside):
    return f"<TxInfAndSts><OrgnlEndToEndId>P-1</OrgnlEndToEndId>{inside}</TxInfAndSts>"


def because(*codes):
    return "".join(f"<StsRsnInf><Rsn><Cd>{code}</Cd></Rsn></StsRsnInf>" for code in codes)


def test_each_level_holds_its_own_status(shared):
    data = (shared / "samples/bank/pain002-03-no-namespace.xml").read_bytes()
    reading = STATUS_REPORTS.read(File(data, Resources()))
    [batch] = reading.document.batches
    assert (reading.document.file, reading.document.status) == ("missing2", Status("ACTC"))
    assert (batch.id, batch.status) == ("missing2", Status("RJCT"))
    assert batch.payments[1].reference == "example01234567"
    assert batch.payments[1].status == Status(
        "RJCT", "NARR", "Instruction ID example01234567 already exist"
    )
    assert "no namespace" in reading.notes[0].cause


def test_an_unknown_status_is_kept():
    document = read(STATUS_REPORTS, report("<GrpSts>RCVC</GrpSts>")).document
    assert document.status == Status("RCVC")
    assert document.created == datetime(2026, 10, 26, 7, tzinfo=UTC)


def test_a_report_may_not_know_the_file_that_it_answers():
    reading = read(STATUS_REPORTS, report("<GrpSts>RJCT</GrpSts>", answers="NOTPROVIDED"))
    assert reading.document.file is None
    assert "does not name the file" in reading.notes[0].cause


def test_of_several_reasons_a_duplicate_comes_first():
    text = report("<GrpSts>RJCT</GrpSts>" + because("NARR", "CH04", "DU01"))
    assert read(STATUS_REPORTS, text).document.status == Status("RJCT", "DU01", "(also CH04, NARR)")


@pytest.mark.parametrize(("above", "status"), [("RJCT", Status("RJCT", "AM04")), ("PART", None)])
def test_a_bare_reason_is_a_refusal_only_under_one(above, status):
    reading = read(STATUS_REPORTS, report(f"<GrpSts>{above}</GrpSts>", payment(because("AM04"))))
    assert reading.document.batches[0].payments[0].status == status
    assert any("'AM04' comes without a status" in n.cause for n in reading.notes) == (not status)


def test_payments_outside_any_batch_are_not_lost():
    text = report().replace("</Cstmr", payment("<TxSts>RJCT</TxSts>") + "</Cstmr")
    [batch] = read(STATUS_REPORTS, text).document.batches
    assert (batch.id, batch.payments[0].status) == (None, Status("RJCT"))


def test_a_report_that_says_nothing_is_noted():
    assert read(STATUS_REPORTS, report()).notes[0].cause == "it gives no status at any level"


def test_the_fingerprint_follows_what_is_said_and_not_the_layout():
    refused = report(batch=payment("<TxSts>RJCT</TxSts>"))
    texts = refused, refused.replace("><", ">\n<"), refused.replace("RJCT", "ACCP")
    first, same, other = (read(STATUS_REPORTS, text).document.fingerprint for text in texts)
    assert first == same != other


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (report(batch=payment("<TxSts>RJCT</TxSts><TxSts>ACSC</TxSts>")), "more than once"),
        (f"<Files>{report()}{report()}</Files>", "more than one pain.002"),
        (report().replace("2026-10-26T", "26.10.2026 "), "not a date"),
        (report()[:-5], "not well-formed"),
        ("<Document/>", "it is not a pain.002"),
    ],
)
def test_an_unclear_report_is_rejected(text, cause):
    with pytest.raises(Rejected, match=cause):
        read(STATUS_REPORTS, text)


def returns(*payments):
    group = "<OrgnlGrpInf><RtrRsnInf><Rsn><Cd>MS03</Cd></Rsn></RtrRsnInf></OrgnlGrpInf>"
    listed = "".join(f"\n<TxInf>{payment}</TxInf>" for payment in payments)
    return f"<Document><PmtRtr>{HEADER}{group}{listed}</PmtRtr></Document>"


def test_a_return_has_the_original_amount_and_its_own_reason_or_else_the_files():
    returned = '<RtrdIntrBkSttlmAmt Ccy="RON">53</RtrdIntrBkSttlmAmt>'
    full = (
        "<OrgnlEndToEndId>P-1</OrgnlEndToEndId>"
        f'<OrgnlIntrBkSttlmAmt Ccy="RON">50</OrgnlIntrBkSttlmAmt>{returned}'
        "<RtrRsnInf><Rsn><Cd>MD06</Cd></Rsn><AddtlInf>La cerere</AddtlInf></RtrRsnInf>"
        "<OrgnlTxRef><MndtRltdInf><MndtId>M-1</MndtId></MndtRltdInf></OrgnlTxRef>"
    )
    payments = read(RETURNS, returns(full, returned)).document.payments
    assert [(p.reference, p.mandate, p.amount, p.currency, p.reason, p.text) for p in payments] == [
        ("P-1", "M-1", Decimal(50), "RON", "MD06", "La cerere"),
        (None, None, Decimal(53), "RON", "MS03", ""),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (returns(), "lists no payment"),
        (returns("<RtrdIntrBkSttlmAmt>5,3</RtrdIntrBkSttlmAmt>"), "line 2: '5,3' is not an amount"),
    ],
)
def test_an_unclear_return_is_rejected(text, cause):
    with pytest.raises(Rejected, match=cause):
        read(RETURNS, text)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("AM04", "not enough funds (AM04)"),
        ("ZZ99", "a reason unknown to the gateway (ZZ99)"),
        (None, "the bank gives no reason"),
    ],
)
def test_a_reason_is_put_in_words(code, words):
    assert reason_in_words(code, Resources()) == words


def test_a_site_rewords_reasons_and_is_told_of_a_broken_list(tmp_path):
    own, site = tmp_path / "mappings/bank-reasons.toml", Resources(tmp_path)
    own.parent.mkdir()
    own.write_text('[codes]\nam04 = "fonduri insuficiente"\n')
    assert reason_in_words("AM04", site) == "fonduri insuficiente (AM04)"
    assert reason_in_words("AC04", site) == "the account is closed (AC04)"
    own.write_text("[codes]\nAM04 = 4\n")
    with pytest.raises(BadResource, match=r"bank-reasons\.toml: AM04"):
        check_reasons(site)
