"""Builds every document of one version of a delivery day. Touches no store."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from itertools import chain

from gateway.dayahead import positions, publication
from gateway.engine.documents import Document, Identity
from gateway.engine.names import file_name
from gateway.formats import confirmations as formats
from gateway.formats import market_results, xml
from gateway.formats.confirmations import (
    PHYSICAL_NOTIFICATION,
    PRIORITY_CONFIRMATION,
    SETTLEMENT_CONFIRMATION,
    TRADE_CONFIRMATION,
    Written,
)
from gateway.formats.parties import BalanceResponsibleParty, Participant
from gateway.formats.results import DayResults, ResultRow
from gateway.formats.schedule import SCHEDULES, Schedule, TsoProfile, write_schedule


def own_document(
    kind: str, day: date, party: str | None, version: int, file: Written, suffix: str = "xml"
) -> Document:
    title = f"the {kind.replace('-', ' ')}{f' of {party}' if party else ''} for {day}"
    identity = Identity(kind, own_key(day, party, suffix), version, file.fingerprint, title)
    return Document(
        identity, file_name(kind, day, party, version, suffix), file.content, day, party
    )


def revised(document: Document, revision: int) -> Document:
    """The same version of a document, sent once more with later news."""
    old = document.identity
    new = replace(old, key=f"{old.key} r{revision}", title=f"{old.title} (r{revision})")
    name = f"_r{revision}.".join(document.name.rsplit(".", 1))
    return replace(document, identity=new, name=name, revises=old.document)


def confirmation_documents(
    heading: formats.Heading, code: str, name: str, rows: Sequence[ResultRow], marks: formats.Marks
) -> list[Document]:
    writers = {
        "xml": formats.write_trade_confirmations,
        "csv": formats.write_trade_confirmations_csv,
    }
    day, version = heading.delivery_day, heading.version
    return [
        own_document(
            TRADE_CONFIRMATION, day, code, version, write(heading, code, name, rows, marks), suffix
        )
        for suffix, write in writers.items()
    ]


def own_key(day: date, party: str | None, suffix: str) -> str:
    return f"{day} {party or '-'} {suffix}"


def schedule_key(sender: str, schedule_id: str) -> str:
    return f"{sender} {schedule_id}"


def schedule_document(schedule: Schedule, sender: str, file: Written) -> Document:
    kind, day, version = SCHEDULES.kind, schedule.delivery_day, schedule.version
    key, title = schedule_key(sender, schedule.id), f"the schedule {schedule.id} for {day}"
    identity = Identity(kind, key, version, file.fingerprint, title)
    return Document(identity, file_name(kind, day, schedule.id, version), file.content, day)


def schedule_id(day: date, zone: str) -> str:
    return f"PN-{day:%Y%m%d}-{zone}"


@dataclass(frozen=True)
class Edition:
    """`participants` and `brps` are those who get a document: an empty one, if they dropped out."""

    results: DayResults
    issued: datetime
    participants: Mapping[str, Participant]
    brps: Mapping[str, BalanceResponsibleParty]
    marks: Mapping[str, formats.Marks]

    def confirmations(self, *, had_priority: bool) -> list[Document]:
        """Everyone who offered gets every row of theirs (6.3.2.1); settlement, what traded."""
        offers: dict[str, list[ResultRow]] = {code: [] for code in sorted(self.participants)}
        for row in self.results.rows:
            offers[row.participant].append(row)
        names = {code: participant.name for code, participant in self.participants.items()}
        priority = [row for row in self._trades if row.priority_type]

        # lxml validates without the interpreter's lock, so threads do work side by side.
        with ThreadPoolExecutor(3) as threads:
            write = formats.write_settlement_confirmations
            settlement = threads.submit(write, self._heading, names, self._trades)
            documents = list(chain(*threads.map(self._confirm, offers, offers.values())))
        documents.append(self._document(SETTLEMENT_CONFIRMATION, None, settlement.result()))
        if priority or had_priority:
            file = formats.write_priority_confirmations(self._heading, names, priority)
            documents.append(self._document(PRIORITY_CONFIRMATION, None, file))
        return documents

    def notifications(self) -> list[Document]:
        """The members' trades and the BRP's net position (6.4.3)."""
        with ThreadPoolExecutor(2) as threads:
            return list(threads.map(self._notify, sorted(self.brps)))

    def schedule(
        self, zone: str, operator: str, tso: TsoProfile, sent: Schedule | None
    ) -> Document:
        """Its version is the results', unless a ready-made schedule has used that one up."""
        day = self.results.delivery_day
        version = max(self.results.version, sent.version + 1 if sent else 1)
        series = []
        for code, net in sorted(self._net_sales.items()):
            if any(traded_in == zone for traded_in, _ in net):
                quarters = positions.quarter_hours(net, zone, day, self.results.resolution)
                series += positions.trade_series(self.brps[code].eic, operator, quarters, version)
        all_series = positions.corrected(sent.series if sent else (), series, version)
        schedule = Schedule(schedule_id(day, zone), version, day, all_series)
        content = write_schedule(schedule, sender=operator, created=self.issued, profile=tso)
        file = Written(content, xml.fingerprint(xml.parse_own(content)))
        return schedule_document(schedule, operator, file)

    def market_results(self, national_zone: str) -> list[Document]:
        rows = publication.market_results(self.results.rows, national_zone)
        as_xml, as_csv = market_results.write(self._heading, rows)
        return [
            self._document(market_results.KIND, None, as_xml),
            self._document(market_results.KIND, None, as_csv, "csv"),
        ]

    def _confirm(self, code: str, rows: Sequence[ResultRow]) -> list[Document]:
        name, marks = self.participants[code].name, self.marks.get(code, {})
        return confirmation_documents(self._heading, code, name, rows, marks)

    def _notify(self, brp: str) -> Document:
        name, trades, net = self.brps[brp].name, self._trades_by_brp[brp], self._net_sales[brp]
        file = formats.write_physical_notification(self._heading, brp, name, trades, net)
        return self._document(PHYSICAL_NOTIFICATION, brp, file)

    def _document(
        self, kind: str, party: str | None, file: Written, suffix: str = "xml"
    ) -> Document:
        day, version = self.results.delivery_day, self.results.version
        return own_document(kind, day, party, version, file, suffix)

    @cached_property
    def _heading(self) -> formats.Heading:
        day = self.results
        return formats.Heading(day.delivery_day, day.version, day.resolution, self.issued)

    @cached_property
    def _trades(self) -> list[ResultRow]:
        return [row for row in self.results.rows if row.traded_mw]

    @cached_property
    def _trades_by_brp(self) -> Mapping[str, list[ResultRow]]:
        trades = defaultdict(list)
        for trade in self._trades:
            trades[self.participants[trade.participant].brp].append(trade)
        return trades

    @cached_property
    def _net_sales(self) -> dict[str, positions.NetSales]:
        return {code: positions.net_sales(self._trades_by_brp[code]) for code in self.brps}
