"""Our own day-ahead documents: confirmations and physical notifications, written and read."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import islice
from operator import attrgetter
from typing import NamedTuple

from gateway.calendar import Resolution, interval_count, utc_text
from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading
from gateway.formats.results import ResultRow
from gateway.formats.tables.writing import Value, write_table
from gateway.formats.xml import escape

TRADE_CONFIRMATION = "trade-confirmation"
SETTLEMENT_CONFIRMATION = "settlement-confirmation"
PRIORITY_CONFIRMATION = "priority-confirmation"
PHYSICAL_NOTIFICATION = "physical-notification"

_ROOTS = {
    TRADE_CONFIRMATION: "TradeConfirmations",
    SETTLEMENT_CONFIRMATION: "SettlementConfirmations",
    PRIORITY_CONFIRMATION: "PriorityConfirmations",
    PHYSICAL_NOTIFICATION: "PhysicalNotification",
}
_SCHEMAS = {kind: xml.Schema.shipped(f"{kind}.xsd") for kind in _ROOTS}
_ROWS_AT_ONCE = 5000
_CSV_HEADER = (
    *("delivery_day", "version", "resolution", "participant", "name", "code", "offer_id"),
    *("offer_code", "side", "zone", "interval", "offered", "traded", "price", "currency"),
    "contestation",
)
_csv_fields: Callable[[ResultRow], tuple[Value, ...]] = attrgetter(
    *("trade_id", "offer_id", "offer_code", "side", "zone", "interval"),
    *("offered_mw", "traded_mw", "price", "currency"),
)


@dataclass(frozen=True)
class Heading:
    """What all the documents of one version of a day have in common."""

    delivery_day: date
    version: int
    resolution: Resolution
    issued: datetime


Marks = Mapping[tuple[int, str], str]
"""The state of a participant's contestations, by interval and side."""


class Written(NamedTuple):
    content: bytes
    fingerprint: str

    @classmethod
    def plain(cls, content: bytes) -> "Written":
        """For a file that is not XML, and so the same only if its bytes are."""
        return cls(content, hashlib.sha256(content).hexdigest())


def write_trade_confirmations(
    heading: Heading, participant: str, name: str, rows: Iterable[ResultRow], marks: Marks
) -> Written:
    # With !s, a Decimal is written six times as fast.
    lines = (
        f'<Confirmation code="{escape(row.trade_id)}" offerId="{escape(row.offer_id)}" '
        f'offerCode="{escape(row.offer_code)}" side="{row.side}" zone="{escape(row.zone)}" '
        f'interval="{row.interval}" offered="{row.offered_mw!s}" traded="{row.traded_mw!s}" '
        f'price="{row.price!s}" currency="{row.currency}" '
        f'contestation="{marks.get((row.interval, row.side), "none")}"/>'
        for row in rows
    )
    return _write(TRADE_CONFIRMATION, heading, lines, participant=participant, name=name)


def write_trade_confirmations_csv(
    heading: Heading, participant: str, name: str, rows: Iterable[ResultRow], marks: Marks
) -> Written:
    day = heading.delivery_day.isoformat()
    head: tuple[Value, ...] = day, heading.version, heading.resolution, participant, name
    lines = (
        (*head, *_csv_fields(row), marks.get((row.interval, row.side), "none")) for row in rows
    )
    return Written.plain(write_table(_CSV_HEADER, lines, bom=True))


def read_trade_confirmations(content: bytes) -> tuple[Heading, str, list[ResultRow]]:
    """The heading, the participant's name and the rows of a file that we wrote."""
    root = xml.parse(content)
    head = root.attrib
    day, issued = date.fromisoformat(head["deliveryDay"]), datetime.fromisoformat(head["issued"])
    rows = [
        ResultRow(
            trade_id=row["code"],
            participant=head["participant"],
            offer_id=row["offerId"],
            offer_code=row["offerCode"],
            side=row["side"],
            zone=row["zone"],
            interval=int(row["interval"]),
            offered_mw=Decimal(row["offered"]),
            traded_mw=Decimal(row["traded"]),
            price=Decimal(row["price"]),
            currency=row["currency"],
            priority_type=None,
            place="",
        )
        for row in (element.attrib for element in root)
    ]
    heading = Heading(day, int(head["version"]), Resolution(head["resolution"]), issued)
    return heading, head["name"], rows


def write_settlement_confirmations(
    heading: Heading, names: Mapping[str, str], rows: Iterable[ResultRow]
) -> Written:
    escaped = {code: escape(name) for code, name in names.items()}
    lines = (
        f'<Confirmation code="{escape(row.trade_id)}" participant="{row.participant}" '
        f'name="{escaped[row.participant]}" side="{row.side}" zone="{escape(row.zone)}" '
        f'interval="{row.interval}" traded="{row.traded_mw!s}"/>'
        for row in rows
    )
    return _write(SETTLEMENT_CONFIRMATION, heading, lines)


def write_priority_confirmations(
    heading: Heading, names: Mapping[str, str], rows: Iterable[ResultRow]
) -> Written:
    lines = (
        f'<Confirmation code="{escape(row.trade_id)}" participant="{row.participant}" '
        f'name="{escape(names[row.participant])}" zone="{escape(row.zone)}" '
        f'interval="{row.interval}" priorityType="{escape(row.priority_type or "")}" '
        f'traded="{row.traded_mw}"/>'
        for row in rows
    )
    return _write(PRIORITY_CONFIRMATION, heading, lines)


def write_physical_notification(
    heading: Heading,
    brp: str,
    name: str,
    trades: Iterable[ResultRow],
    net_sales: Mapping[tuple[str, int], Decimal],
) -> Written:
    lines = [
        f'<Trade participant="{row.participant}" zone="{escape(row.zone)}" '
        f'interval="{row.interval}" side="{row.side}" quantity="{row.traded_mw!s}"/>'
        for row in trades
    ]
    lines += (
        f'<Net zone="{escape(zone)}" interval="{interval}" side="{"sell" if net > 0 else "buy"}" '
        f'quantity="{abs(net)}"/>'
        for (zone, interval), net in sorted(net_sales.items())
        if net
    )
    code = f"PN-{heading.delivery_day:%Y%m%d}-{brp}"
    return _write(PHYSICAL_NOTIFICATION, heading, lines, code=code, brp=brp, name=name)


def _write(kind: str, heading: Heading, lines: Iterable[str], **own: str) -> Written:
    return write_document(_ROOTS[kind], _SCHEMAS[kind], heading, lines, **own)


def write_document(
    tag: str, schema: xml.Schema, heading: Heading, lines: Iterable[str], **own: str
) -> Written:
    """Wraps lines of escaped XML in the root that all our day-ahead documents have."""
    attributes = {
        "xmlns": xml.NAMESPACE,
        "deliveryDay": heading.delivery_day.isoformat(),
        "version": str(heading.version),
        "resolution": heading.resolution.value,
        **own,
        "issued": utc_text(heading.issued),
    }
    head = " ".join(f'{name}="{escape(value)}"' for name, value in attributes.items())
    start, end = f"{xml.DECLARATION}<{tag} {head}>".encode(), f"\n</{tag}>\n".encode()
    canonical_end = f"</{tag}>".encode()
    canonical_start = xml.canonical(xml.parse_own(start + canonical_end))[: -len(canonical_end)]
    digest, parts = hashlib.sha256(canonical_start), list(_parts(lines)) or [b""]
    # A tree takes ten times its file's size. These schemas judge each row alone, so a part can
    # be validated by itself. That a notification's nets follow its trades is left to its writer.
    for part in parts:
        root = xml.parse_own(start + part + end)
        if problems := schema.problems(root):
            raise Rejected(*(Problem(f"its {tag} would be invalid: {p.cause}") for p in problems))
        digest.update(xml.canonical(root)[len(canonical_start) : -len(canonical_end)])
    digest.update(canonical_end)
    return Written(b"".join([start, *parts, end]), digest.hexdigest())


def _parts(lines: Iterable[str]) -> Iterator[bytes]:
    rest = iter(lines)
    while part := "\n  ".join(["", *islice(rest, _ROWS_AT_ONCE)]):
        yield part.encode()


@dataclass(frozen=True)
class ReadyMade:
    """One of these documents, as another system wrote it."""

    kind: str
    delivery_day: date
    version: int
    party: str | None
    fingerprint: str


def _reader(kind: str) -> Reader[ReadyMade]:
    tag = f"{{{xml.NAMESPACE}}}{_ROOTS[kind]}"

    def read(file: File) -> Reading[ReadyMade]:
        root = file.root
        assert root is not None
        _SCHEMAS[kind].require(root)
        day = date.fromisoformat(root.attrib["deliveryDay"].strip())
        if problems := list(_impossible_rows(root, day)):
            raise Rejected(*problems)
        party, version = root.get("participant") or root.get("brp"), int(root.attrib["version"])
        document = ReadyMade(kind, day, version, party and party.upper(), xml.fingerprint(root))
        return Reading(
            document,
            {"delivery_day": str(day), "version": version, "party": party, "rows": len(root)},
        )

    return Reader(kind, lambda file: file.root is not None and file.root.tag == tag, read)


def _impossible_rows(root: xml.Element, day: date) -> Iterator[Problem]:
    """What a schema cannot say."""
    intervals = interval_count(day, Resolution(root.attrib["resolution"]))
    for row in root:
        if int(row.attrib["interval"]) > intervals:
            cause = f"interval {row.get('interval')} lies outside {day}, which has {intervals}"
            yield Problem(cause, xml.place(row))
        if (offered := row.get("offered")) and Decimal(row.attrib["traded"]) > Decimal(offered):
            cause = f"{row.get('traded')} MW traded is more than the {offered} MW offered"
            yield Problem(cause, xml.place(row))


READERS = tuple(map(_reader, _ROOTS))
