"""Reads disputes over settlement, and the further information that we ask for (section 7)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum

from gateway.formats import identifiers
from gateway.formats.problems import Problem
from gateway.formats.reading import Reader
from gateway.formats.tables import (
    Column,
    Day,
    Id,
    Integer,
    Keyword,
    Month,
    Number,
    Prose,
    Table,
    TableKind,
    distinct_rows,
)

KIND = "dispute"
INFORMATION_KIND = "dispute-information"


class Subject(StrEnum):
    NOTE = "note"
    INVOICE = "invoice"
    REQUEST = "compensation-request"
    DEBIT = "debit"
    ORDER = "order"


@dataclass(frozen=True)
class Dispute:
    """`dated` is a note's date of issue or a payment's booking. `month` is a month's first day.

    `value` is the disputed or recalculated figure, in the unit of the `element`.
    """

    participant: str
    subject: Subject
    day: date | None
    month: date | None
    interval: int | None
    dated: date | None
    element: str
    reason: str
    value: Decimal | None = None
    evidence: str | None = None
    place: str = field(default="", compare=False)


@dataclass(frozen=True)
class Information:
    """The answer to our questions about the dispute with this code (7.9)."""

    participant: str
    dispute: str
    information: str
    place: str = field(default="", compare=False)


def missing_contents(dispute: Dispute) -> list[str]:
    """What 7.2 to 7.5 require of a dispute over this subject and it lacks, a sentence for each.

    The interval is not required: 7.2 names it as an example, and a day's total has none.
    """
    period: dict[str, date | None]
    match dispute.subject:
        case Subject.NOTE:
            over, paragraph = "a note", "7.2"
            period = {"the delivery day": dispute.day, "the note's date of issue": dispute.dated}
        case Subject.DEBIT | Subject.ORDER:
            over, paragraph = "a payment", "7.3"
            period = {
                "the delivery day, or the month of a regularisation": dispute.day or dispute.month,
                "the date on which it was booked": dispute.dated,
            }
        case Subject.INVOICE:
            over, paragraph = "an invoice", "7.4"
            period = {"the delivery month": dispute.month}
        case Subject.REQUEST:
            over, paragraph = "a compensation request", "7.5"
            period = {"the delivery month": dispute.month}
    grounds = {"the disputed element": dispute.element.strip(), "a reason": dispute.reason.strip()}
    return [
        f"a dispute over {over} must give {content} ({paragraph})"
        for content, given in {**period, **grounds}.items()
        if not given
    ]


def _contents_are_complete(table: Table) -> Iterator[Problem]:
    needed = ("participant", "subject", "delivery_day", "month", "interval", "dated")
    for place, *values in table.rows(*needed, "element", "reason"):
        yield from (Problem(cause, place) for cause in missing_contents(Dispute(*values)))


def _day_lies_in_the_month(table: Table) -> Iterator[Problem]:
    for place, day, month in table.rows("delivery_day", "month"):
        if day and month and day.replace(day=1) != month:
            yield Problem(f"{day} is not in the month {month:%Y-%m}", f"{place}, delivery_day")


DISPUTE_TABLE = TableKind(
    KIND,
    columns=(
        Column("participant", Id(identifiers.party_code)),
        Column("subject", Keyword(*Subject)),
        Column("delivery_day", Day(), default=None),
        Column("month", Month(), default=None),
        Column("interval", Integer(1, 100), default=None),
        Column("dated", Day(), default=None),
        Column("element", Prose()),
        Column("reason", Prose()),
        Column("value", Number("-999999999.99", "999999999.99", places=3, least_places=2), None),
        Column("evidence", Prose(), default=None),
    ),
    rules=(_contents_are_complete, _day_lies_in_the_month, distinct_rows),
    build=lambda table: table.records(Dispute),
    in_mail=True,
)

INFORMATION_TABLE = TableKind(
    INFORMATION_KIND,
    columns=(
        Column("participant", Id(identifiers.party_code)),
        Column("dispute", Id()),
        Column("information", Prose()),
    ),
    rules=(distinct_rows,),
    build=lambda table: table.records(Information),
    in_mail=True,
)

DISPUTES: Reader[tuple[Dispute, ...]] = DISPUTE_TABLE.reader()
INFORMATION: Reader[tuple[Information, ...]] = INFORMATION_TABLE.reader()
