"""Lays out the kinds whose shape alone reads badly, from what the gateway's own readers see."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from gateway.calendar import CET
from gateway.console.content import LARGEST, Content, Grid, Row
from gateway.console.language import Language
from gateway.formats import bank, invoices, notes, pain, summary
from gateway.formats.problems import Rejected
from gateway.formats.rates import RATES
from gateway.formats.reading import File
from gateway.resources import Resources
from gateway.site import Site

Values = Mapping[str, object]


@dataclass(frozen=True)
class _Sheet:
    """Writes values, and the names of their columns, in the reader's language."""

    language: Language
    resources: Resources

    def facts(self, **values: object) -> dict[str, str]:
        filled = {name: value for name, value in values.items() if value not in (None, "")}
        return {self.language.label(name): self.cell(value) for name, value in filled.items()}

    def grid(self, title: str, records: Iterable[Values]) -> Grid:
        rows = list(records)
        names = [*dict.fromkeys(n for row in rows for n in row)]
        names = [name for name in names if any(row.get(name) not in (None, "") for row in rows)]
        return Grid(
            self.language.say(title),
            [self.language.label(name) for name in names],
            [Row(n, [self.cell(row.get(name)) for name in names]) for n, row in enumerate(rows, 1)],
            figures=[
                index
                for index, name in enumerate(names)
                if any(isinstance(row.get(name), Decimal) for row in rows)
            ],
        )

    def cell(self, value: object) -> str:
        match value:
            case bool():
                return self.language.say("yes" if value else "no")
            case Decimal():
                return self.language.number(value)
            case datetime():
                return f"{value.astimezone(CET):%Y-%m-%d %H:%M %Z}"
        return "" if value is None else str(value)

    def reason(self, code: str | None) -> str | None:
        return code and bank.reason_in_words(code, self.resources)


def by_kind(site: Site, kind: str, data: bytes, language: Language) -> Content | None:
    """None if the file is to be laid out by its shape."""
    if kind == summary.KIND or not 0 < len(data) <= LARGEST:
        return Content()
    if kind == notes.KIND:
        return _note(data)
    if kind not in _LAYOUTS:
        return None
    try:
        document = site.judge.kinds[kind].reader.read(File(data, site.resources)).document
    except Rejected:
        return None
    return _LAYOUTS[kind](_Sheet(language, site.resources), document)


def _note(data: bytes) -> Content:
    """Annex 2 has a heading and two tables, with an empty row between each and the next."""
    parts: list[list[Row]] = [[]]
    for number, cells in enumerate(csv.reader(io.StringIO(data.decode("utf-8-sig"))), 1):
        if cells:
            parts[-1].append(Row(number, cells))
        else:
            parts.append([])
    heading, *tables = parts
    named = [cell for row in heading if row.cells[1:] for cell in row.cells]
    facts = {name.rstrip(":"): text for name, text in zip(named[::2], named[1::2], strict=True)}
    titles = heading[1].cells[0], "Sinteza"
    figures = (3, 4, 6, 7, 8), (2, 3, 4)
    grids = [
        Grid(title, header.cells, rows, header.number, columns)
        for title, (header, *rows), columns in zip(titles, tables, figures, strict=True)
    ]
    return Content(grids, facts)


def _bank_file(sheet: _Sheet, file: pain.Initiation) -> Content:
    rows = (
        {
            "reference": each.reference,
            "date": each.date,
            "amount": each.amount,
            "currency": each.currency,
            "name": each.counterparty.name,
            "iban": each.counterparty.iban,
            "mandate": each.mandate and f"{each.mandate.id} ({each.mandate.scheme})",
            "detail": each.details,
        }
        for each in file.transactions
    )
    totals: dict[str, Decimal] = {}
    for each in file.transactions:
        totals[each.currency] = totals.get(each.currency, Decimal(0)) + each.amount
    facts = sheet.facts(
        reference=file.message_id,
        version=file.version,
        account=", ".join(file.own_accounts),
        total=" + ".join(f"{sheet.cell(total)} {money}" for money, total in totals.items()),
    )
    return Content([sheet.grid("Payments", rows)], facts)


def _statements(sheet: _Sheet, statements: Sequence[bank.Statement]) -> Content:
    def balances(each: bank.Statement) -> Values:
        end = each.closing or each.interim
        return {
            "name": each.id,
            "account": each.account,
            "currency": each.currency,
            "day": end and end.day,
            "opening": each.opening and each.opening.amount,
            "closing": end and end.amount,
        }

    def lines(entry: bank.Entry) -> Iterator[Values]:
        """The entry's amount stands once, so that the column adds up to what was booked."""
        for position, detail in enumerate(entry.details or [bank.Detail()]):
            is_first = position == 0
            yield {
                "day": entry.day,
                "amount": entry.amount if is_first else None,
                "of_which": detail.amount if entry.details[1:] else None,
                "state": None if entry.booked else sheet.language.say("pending"),
                "reference": detail.reference or entry.batch,
                "name": detail.name,
                "iban": detail.iban,
                "reason": sheet.reason(detail.reason),
                "bank_reference": entry.bank_reference,
                "detail": detail.text or entry.text,
            }

    entries = (line for each in statements for entry in each.entries for line in lines(entry))
    return Content(
        [sheet.grid("Statements", map(balances, statements)), sheet.grid("Entries", entries)]
    )


def _status_report(sheet: _Sheet, report: bank.StatusReport) -> Content:
    def said(status: bank.Status | None) -> Values:
        if status is None:
            return {}
        return {"status": status.code, "reason": sheet.reason(status.reason), "detail": status.text}

    rows: list[Values] = []
    for batch in report.batches:
        if batch.status:
            rows.append({"batch": batch.id, "reference": None, **said(batch.status)})
        rows += (
            {"batch": batch.id, "reference": p.reference, **said(p.status)} for p in batch.payments
        )
    facts = sheet.facts(name=report.id, time=report.created, file=report.file)
    return Content(
        [sheet.grid("Payments", rows)] if rows else [], facts | sheet.facts(**said(report.status))
    )


def _returns(sheet: _Sheet, returns: bank.Returns) -> Content:
    rows = (
        {"reference": each.reference, "amount": each.amount, "currency": each.currency}
        | {"reason": sheet.reason(each.reason), "detail": each.text}
        for each in returns.payments
    )
    facts = sheet.facts(name=returns.id, time=returns.created)
    return Content([sheet.grid("Payments", rows)], facts)


def _invoice(sheet: _Sheet, invoice: invoices.ReceivedInvoice) -> Content:
    facts = sheet.facts(
        number=invoice.number,
        date=invoice.issued,
        is_credit_note=invoice.is_credit_note or None,
        seller=f"{invoice.seller_name} ({', '.join(invoice.seller_ids)})",
        buyer=", ".join(invoice.buyer_ids),
        period=invoice.period and " \N{EN DASH} ".join(map(str, invoice.period)),
        corrects=", ".join(invoice.corrects),
        net=invoice.net,
        vat=invoice.vat,
        total=invoice.total,
        currency=invoice.currency,
    )
    rows = ({"text": line.name, "mwh": line.energy, "net": line.net} for line in invoice.lines)
    return Content([sheet.grid("Lines", rows)], facts)


def _rates(sheet: _Sheet, rates: Mapping[date, Decimal]) -> Content:
    rows = ({"day": day, "rate": lei} for day, lei in rates.items())
    return Content([sheet.grid("Lei for one euro", rows)])


_LAYOUTS: dict[str, Callable[[_Sheet, Any], Content]] = {
    pain.DEBITS.kind: _bank_file,
    pain.ORDERS.kind: _bank_file,
    **{reader.kind: _statements for reader in bank.STATEMENT_READERS},
    bank.STATUS_REPORTS.kind: _status_report,
    bank.RETURNS.kind: _returns,
    invoices.KIND: _invoice,
    RATES.kind: _rates,
}
