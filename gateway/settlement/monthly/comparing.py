"""Holds a participant's invoices against its summary, and names each difference. All pure."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from gateway.engine.schema import Record
from gateway.formats.invoices import ReceivedInvoice
from gateway.formats.notes import Sum, Turnover
from gateway.formats.rounding import rounded
from gateway.payments.book import ZERO
from gateway.settlement.monthly.charges import Subject

_SERVICE = re.compile(r"(?i)servi[cs]|presta|dienstleist")
_KWH = Decimal("0.000")


class Part(NamedTuple):
    """What an invoice gives for energy or for service. Its unit may not be one of energy."""

    energy: Decimal | None
    net: Decimal


def expected(turnover: Turnover) -> dict[Subject, Sum]:
    """Its sales, with the free energy (6.18.5), and its service in buying below zero (6.18.6)."""
    sold = turnover.sales._replace(energy=turnover.sales.energy + turnover.our_service.energy)
    served = turnover.its_service._replace(energy=-turnover.its_service.energy)
    both = {Subject.ENERGY: sold, Subject.SERVICE: served}
    return {subject: sum_ for subject, sum_ in both.items() if sum_.energy}


def parts_of(invoice: ReceivedInvoice, awaited: Mapping[Subject, Sum]) -> dict[Subject, Part]:
    """A line is a service if its name says so, unless the invoice's value says otherwise."""
    lines = {subject: list[Part]() for subject in Subject}
    for line in invoice.lines:
        is_service = line.net and _SERVICE.search(line.name)
        lines[Subject.SERVICE if is_service else Subject.ENERGY].append(Part(line.energy, line.net))
    parts = {subject: summed(some) for subject, some in lines.items() if some}
    if len(parts) == 1:
        ((named, part),) = parts.items()
        fitting = [subject for subject, sum_ in awaited.items() if sum_.value == invoice.net]
        subject = named if named in fitting or not fitting else fitting[0]
        return {subject: part._replace(net=invoice.net)}
    return parts


def summed(parts: Iterable[Part]) -> Part:
    some = list(parts)
    stated = [part.energy for part in some if part.energy is not None]
    return Part(sum(stated, ZERO) if stated else None, sum((part.net for part in some), ZERO))


def stored_parts(invoice: Record) -> dict[Subject, Part]:
    return {
        Subject(subject): Part(energy and Decimal(energy), Decimal(net))
        for subject, (energy, net) in invoice.parts.items()
    }


def differences(invoices: Sequence[Record], notes: Sequence[Record]) -> Iterator[str]:
    """Only for what these invoices cover. VAT may be rounded by trade, as ours is, or once."""
    awaited = expected(Turnover.of(note.turnover for note in notes))
    given = [stored_parts(invoice) for invoice in invoices]
    covered = [subject for subject in Subject if any(subject in parts for parts in given)]
    for subject in covered:
        part = summed(parts[subject] for parts in given if subject in parts)
        due = awaited.get(subject, Sum())
        if part.energy is not None and part.energy != due.energy:
            yield f"the quantity of {subject} is {part.energy + _KWH} MWh, not {due.energy}"
        if part.net != due.value:
            yield f"the value of {subject} is {part.net} RON, not {due.value}"
    due = Sum.of(awaited.get(subject, Sum()) for subject in covered)
    vats = due.vat, *_rounded_once(notes, covered)
    if (vat := sum(invoice.vat for invoice in invoices)) not in vats:
        yield f"the VAT is {vat} RON, not {due.vat}"
    if (total := sum(invoice.total for invoice in invoices)) - due.value not in vats:
        yield f"the total is {total} RON, not {due.total}"


def _rounded_once(notes: Sequence[Record], covered: Sequence[Subject]) -> tuple[Decimal, Decimal]:
    """On an invoice for each subject, and on one for both."""
    exact = [
        sum(
            (
                part.value * Decimal(note.vat_rate) / 100
                for note in notes
                if (part := expected(note.turnover).get(subject)) and part.vat
            ),
            ZERO,
        )
        for subject in covered
    ]
    return sum(map(rounded, exact), ZERO), rounded(sum(exact, ZERO))
