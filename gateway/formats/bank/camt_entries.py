"""Reads one entry of a camt statement, with the payments that it is made of."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import NamedTuple

from gateway.calendar import romanian_date
from gateway.formats.bank import values
from gateway.formats.bank.accounts import account_id
from gateway.formats.bank.model import Detail, Entry
from gateway.formats.bank.notes import Notes
from gateway.formats.bank.parts import Part

_BOOKED = "BOOK"
_STATUSES = frozenset({_BOOKED, "PDNG", "INFO", "FUTR"})
_AMOUNTS = ("Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/InstdAmt/Amt")
_SUBFAMILY = "BkTxCd/Domn/Fmly/SubFmlyCd"
_UNPAID_DEBIT_OR_RETURNED_TRANSFER = frozenset({"UPDD", "RRTN"})
_LINE_WIDTHS = frozenset({35, 70, 140})
_OTHER_TEXTS = (
    "RmtInf/Strd/CdtrRefInf/Ref",
    "RmtInf/Strd/RfrdDocInf/Nb",
    "RmtInf/Strd/AddtlRmtInf",
    "RtrInf/AddtlInf",
    "AddtlTxInf",
)


class Heading(NamedTuple):
    """What an entry takes from its statement."""

    account: str
    currency: str | None
    day: date | None


def read_entry(entry: Part, heading: Heading, notes: Notes) -> Entry:
    amount, currency = entry.signed_money("entry", heading.currency)
    if (status := entry.code("Sts/Cd", "Sts/Prtry", "Sts")) not in _STATUSES:
        has = f"the status {values.quoted(status)}" if status else "no status"
        notes.add(f"an entry has {has}, so it does not count as booked", entry.place)
    day, time = _booking(entry, heading)
    groups = entry.parts("NtryDtls")
    details = [d for group in groups for d in _details(group, entry, currency, heading.account)]
    if len(details) == 1 and details[0].amount is None:
        details = [replace(details[0], amount=abs(amount))]
    if any(detail.opposite for detail in details):
        notes.add("a payment's direction is not that of its entry", entry.place)
    return Entry(
        amount,
        currency,
        booked=status == _BOOKED,
        day=day,
        time=time,
        bank_reference=entry.reference("AcctSvcrRef"),
        reversal=bool(entry.truth("RvslInd")),
        batch=_shared(group.reference("Btch/PmtInfId") for group in groups),
        file=_shared(group.reference("Btch/MsgId") for group in groups),
        text=values.one_line(*entry.lines("AddtlNtryInf")),
        details=tuple(details),
        place=entry.place,
    )


def _booking(entry: Part, heading: Heading) -> tuple[date, datetime | None]:
    if booked := entry.when("BookgDt"):
        # A time in UTC says nothing of the bank's calendar: its evening is the bank's next day.
        if booked.time and booked.time.tzinfo is UTC:
            return romanian_date(booked.time), booked.time
        return booked
    if valued := entry.when("ValDt"):
        return valued.day, None
    if heading.day is None:
        raise entry.refusal("neither the entry nor its statement has a date")
    return heading.day, None


def _shared(references: Iterable[str | None]) -> str | None:
    distinct = set(references)
    return distinct.pop() if len(distinct) == 1 else None


def _details(group: Part, entry: Part, currency: str, account: str) -> list[Detail]:
    batch = group.reference("Btch/PmtInfId")
    payments = group.parts("TxDtls")
    if not payments and batch and entry.count("NtryDtls") > 1:
        # One of several batches in an entry, which the entry as a whole cannot name.
        return [Detail(_amount(group, ["Btch/TtlAmt"], currency), batch=batch)]
    return [_detail(payment, entry, batch, currency, account) for payment in payments]


def _detail(payment: Part, entry: Part, batch: str | None, currency: str, account: str) -> Detail:
    subfamily = payment.text(_SUBFAMILY) or entry.text(_SUBFAMILY)
    is_return = payment.has("RtrInf") or subfamily in _UNPAID_DEBIT_OR_RETURNED_TRANSFER
    entry_sign = entry.sign()
    sign = payment.sign() or entry_sign
    undoes = is_return or bool(entry.truth("RvslInd"))
    name, iban = _other_party(payment, account, money_in=sign == 1, undoes=undoes)
    remittance = _unwrapped(payment.lines("RmtInf/Ustrd"))
    return Detail(
        _amount(payment, _AMOUNTS, currency),
        reference=payment.reference("Refs/EndToEndId"),
        mandate=payment.reference("Refs/MndtId"),
        batch=payment.reference("Refs/PmtInfId") or batch,
        name=name,
        iban=iban,
        text=values.one_line(*dict.fromkeys([remittance, *payment.lines(*_OTHER_TEXTS)])),
        is_return=is_return,
        reason=payment.text("RtrInf/Rsn/Cd", "RtrInf/Rsn/Prtry").upper() or None,
        opposite=sign != entry_sign,
    )


def _amount(part: Part, paths: Sequence[str], currency: str) -> Decimal | None:
    stated = filter(None, map(part.money, paths))
    return next((money.amount for money in stated if money.currency in (currency, None)), None)


def _other_party(
    payment: Part, account: str, *, money_in: bool, undoes: bool
) -> tuple[str | None, str | None]:
    """In a return most banks keep the roles of the original payment, and some swap them."""
    likely, other = ("Dbtr", "Cdtr") if money_in != undoes else ("Cdtr", "Dbtr")
    name, iban = _party(payment, likely)
    if iban == account or (undoes and not (name or iban)):
        name, iban = _party(payment, other)
    return (None, None) if iban == account else (name, iban)


def _party(payment: Part, role: str) -> tuple[str | None, str | None]:
    party = f"RltdPties/{role}"
    name = values.one_line(payment.text(f"{party}/Pty/Nm", f"{party}/Nm"))
    iban = account_id(payment.text(f"{party}Acct/Id/IBAN", f"{party}Acct/Id/Othr/Id"))
    return values.reference(name), values.reference(iban)


def _unwrapped(lines: Sequence[str]) -> str:
    """A line that is full may end inside a word, and so inside one of our references."""
    return "".join(line if len(line) in _LINE_WIDTHS else f"{line} " for line in lines).strip()
