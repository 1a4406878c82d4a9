"""Reads a pain.002: what the bank says of a file that we sent, its batches and its payments."""

from collections.abc import Iterator
from functools import partial

from gateway.formats.bank import messages, values
from gateway.formats.bank.model import BatchStatus, PaymentStatus, Status, StatusReport
from gateway.formats.bank.notes import Notes
from gateway.formats.bank.parts import Part
from gateway.formats.reading import File, Reader, Reading

_KIND = "pain.002"
_REJECTED = "RJCT"
_GROUP = "OrgnlGrpInfAndSts"

# A duplicate comes first, since the first copy stands whatever else is wrong with the second.
_REASON_RANKS = {"DU01": -1, "DUPL": -1, "NARR": 1}


def _read(file: File) -> Reading[StatusReport]:
    element = messages.only_message(_KIND, file)
    message, notes = Part(element), Notes()
    notes.extend(messages.deviations(_KIND, element, file))
    if not (report_id := message.text("GrpHdr/MsgId")):
        notes.add("the report has no id (MsgId)", message.place)
    if not (answered := message.reference(f"{_GROUP}/OrgnlMsgId")):
        notes.add("it does not name the file that it answers", message.place)

    [group] = message.parts(_GROUP)[:1] or [message]
    status = _status(group, message.code(f"{_GROUP}/GrpSts"), None, notes)
    # Before version 3 there were no batches, and payments stood directly in the message.
    levels = message.parts("OrgnlPmtInfAndSts") + [message] * message.has("TxInfAndSts")
    listed = [(level, level.parts("TxInfAndSts")) for level in levels]
    batches = tuple(_batch(level, payments, status, notes) for level, payments in listed)
    codes = [payment.code("TxSts") for _, payments in listed for payment in payments]
    if not (status or any(codes) or any(batch.status for batch in batches)):
        notes.add("it gives no status at any level", message.place)

    created = message.moment("GrpHdr/CreDtTm")
    fingerprint = values.fingerprint([report_id, created, answered, *_facts(status, batches)])
    summary: dict[str, str | int | None] = {
        "id": report_id,
        "answers": answered,
        "group_status": status.code if status else None,
        "transactions": len(codes),
        "rejected": codes.count(_REJECTED),
    }
    report = StatusReport(report_id, created, answered, status, batches, fingerprint)
    return Reading(report, summary, notes.told())


def _batch(batch: Part, payments: list[Part], above: Status | None, notes: Notes) -> BatchStatus:
    status = _status(batch, batch.code("PmtInfSts"), above, notes)
    return BatchStatus(
        batch.reference("OrgnlPmtInfId"),
        status,
        tuple(_payment(payment, status or above, notes) for payment in payments),
    )


def _payment(payment: Part, above: Status | None, notes: Notes) -> PaymentStatus:
    if not (reference := payment.reference("OrgnlEndToEndId")):
        notes.add("a payment is listed without its reference (OrgnlEndToEndId)", payment.place)
    status = _status(payment, payment.code("TxSts"), above, notes)
    return PaymentStatus(reference, status, payment.place)


def _status(level: Part, code: str, above: Status | None, notes: Notes) -> Status | None:
    given = level.lines("StsRsnInf/Rsn/Cd", "StsRsnInf/Rsn/Prtry")
    reasons = list(dict.fromkeys(filter(None, (reason.strip().upper() for reason in given))))
    reasons.sort(key=lambda reason: _REASON_RANKS.get(reason, 0))
    others = [f"(also {', '.join(reasons[1:])})"] if reasons[1:] else []
    text = values.one_line(*level.lines("StsRsnInf/AddtlInf"), *others)
    if not code and (reasons or text):
        if above and above.code == _REJECTED:
            # The refusal stands above, and only its reason is given here.
            code = _REJECTED
        else:
            said = values.quoted(values.one_line(*reasons[:1], text))
            notes.add(f"the reason {said} comes without a status", level.place)
    return Status(code, reasons[0] if reasons else None, text) if code else None


def _facts(status: Status | None, batches: tuple[BatchStatus, ...]) -> Iterator[object]:
    def said(status: Status | None) -> object:
        return status and (status.code, status.reason, status.text)

    yield said(status)
    for batch in batches:
        yield batch.id, said(batch.status), [(p.reference, said(p.status)) for p in batch.payments]


STATUS_REPORTS: Reader[StatusReport] = Reader(_KIND, partial(messages.match, _KIND), _read)
