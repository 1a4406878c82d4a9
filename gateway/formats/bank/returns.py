"""Reads a pacs.004: payments that came back after they were settled."""

from functools import partial

from gateway.formats.bank import messages, values
from gateway.formats.bank.model import Return, Returns
from gateway.formats.bank.notes import Notes
from gateway.formats.bank.parts import Part
from gateway.formats.reading import File, Reader, Reading

_KIND = "pacs.004"
_AMOUNTS = (
    "OrgnlIntrBkSttlmAmt",
    "OrgnlTxRef/IntrBkSttlmAmt",
    "OrgnlTxRef/Amt/InstdAmt",
    "RtrdIntrBkSttlmAmt",
    "RtrdInstdAmt",
)
_MANDATES = ("OrgnlTxRef/MndtRltdInf/MndtId", "OrgnlTxRef/MndtRltdInf/DrctDbtMndt/MndtId")


def _read(file: File) -> Reading[Returns]:
    element = messages.only_message(_KIND, file)
    message, notes = Part(element), Notes()
    notes.extend(messages.deviations(_KIND, element, file))
    if not (message_id := message.text("GrpHdr/MsgId")):
        notes.add("the message has no id (MsgId)", message.place)
    payments = tuple(_return(payment, message, notes) for payment in message.parts("TxInf"))
    if not payments:
        raise message.refusal("it lists no payment (TxInf); ask the bank which ones came back")
    if (count := message.number("GrpHdr/NbOfTxs")) not in (None, len(payments)):
        notes.add(f"NbOfTxs says {count}, but it lists {len(payments)}", message.place)

    created = message.moment("GrpHdr/CreDtTm")
    facts = [(p.reference, p.mandate, p.amount, p.currency, p.reason, p.text) for p in payments]
    summary: dict[str, str | int | None] = {
        "id": message_id,
        "transactions": len(payments),
        "returned": f"{values.total(p.amount for p in payments if p.amount):f}",
        "reasons": " ".join(dict.fromkeys(p.reason for p in payments if p.reason)) or None,
    }
    fingerprint = values.fingerprint([message_id, created, *facts])
    return Reading(Returns(message_id, created, payments, fingerprint), summary, notes.told())


def _return(payment: Part, message: Part, notes: Notes) -> Return:
    if not (reference := payment.reference("OrgnlEndToEndId")):
        notes.add("a payment is listed without its reference (OrgnlEndToEndId)", payment.place)
    if (money := next(filter(None, map(payment.money, _AMOUNTS)), None)) is None:
        notes.add("a payment is listed without its amount", payment.place)
    has_own_reason = payment.has("RtrRsnInf")
    level, why = (payment, "RtrRsnInf") if has_own_reason else (message, "OrgnlGrpInf/RtrRsnInf")
    return Return(
        reference,
        values.reference(payment.text(*_MANDATES)),
        money.amount if money else None,
        money.currency if money else None,
        level.text(f"{why}/Rsn/Cd", f"{why}/Rsn/Prtry").upper() or None,
        values.one_line(*level.lines(f"{why}/AddtlInf")),
        payment.place,
    )


RETURNS: Reader[Returns] = Reader(_KIND, partial(messages.match, _KIND), _read)
