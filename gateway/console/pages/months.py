"""Month end: how each month stands, its draft summaries, and its journal."""

import csv
import io
from collections import defaultdict
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import Annotated

from fastapi import Depends, HTTPException
from fastapi.responses import Response
from sqlalchemy import func, select

from gateway.console.access import STAFF
from gateway.console.area import Advice, Area
from gateway.console.fields import MONTH
from gateway.console.visit import Visit, Visiting, download
from gateway.formats.summary import write_xlsx
from gateway.settlement.monthly import closing, figures
from gateway.settlement.monthly.journal import write_journal
from gateway.settlement.monthly.preview import standings
from gateway.settlement.monthly.tables import invoices, months
from gateway.settlement.tables import days

area = Area(joins_menu=True)

area.advice = {
    "month-blocked": Advice(
        "Upload those days' trades, or declare that they had none.", link="/intraday/days"
    ),
    "invoices-held": Advice(
        "Have the certificate, or the participant's details, mended.", link="/months"
    ),
    "regularisation-waiting": Advice(
        "Get those days paid. It then starts by itself.", link="/payments/refusals?state=open"
    ),
}


async def _month(month: str) -> date:
    try:
        first_day: date = MONTH.parse(month)
    except ValueError:
        raise HTTPException(404) from None
    return first_day


Month = Annotated[date, Depends(_month)]


@area.page("/months", STAFF, menu="Month end")
def all_months(visit: Visiting) -> Response:
    tx = visit.tx
    traded = {day.replace(day=1) for day in tx.execute(select(days.c.day)).scalars()}
    closed = {row.month: row.closed for row in tx.execute(select(months))}
    sums = select(invoices.c.month, func.count(), func.sum(invoices.c.payable))
    billed = {row.month: row[1:] for row in tx.execute(sums.group_by("month"))}
    rows = [
        {"month": month, "path": f"{month:%Y-%m}", "closed": closed.get(month)}
        | {"state": "closed" if month in closed else "open"}
        | dict(zip(("invoices", "payable"), billed.get(month, (None, None)), strict=True))
        for month in sorted(traded | closed.keys(), reverse=True)
    ]
    return visit.show("months.html", rows=rows)


@area.page("/months/{month}", STAFF)
def preview(visit: Visiting, month: Month) -> Response:
    tx, path = visit.tx, f"{month:%Y-%m}"
    return visit.show(
        "month.html",
        month=path,
        closed=tx.execute(select(months.c.closed).where(months.c.month == month)).scalar(),
        rows=[asdict(row) | {"summary": "XLSX", "path": path} for row in standings(tx, month)],
        missing=closing.in_ranges(closing.missing_days(tx, month)).replace(" to ", " … "),
    )


@area.page("/months/{month}/summaries/{code}", STAFF)
def summary(visit: Visiting, month: Month, code: str) -> Response:
    """As it stands now. Nothing is sent."""
    if (its := figures.of_month(visit.tx, month, [code]).get(code)) is None:
        raise HTTPException(404)
    draft = visit.site.month_end.summaries.draft(visit.tx, month, code, its)
    return download(f"draft-summary_{month:%Y-%m}_{code}.xlsx", write_xlsx(draft))


@area.page("/months/{month}/journal", STAFF)
def journal(visit: Visiting, month: Month) -> Response:
    """Summed from the very file that is exported, so that the page checks an import of it."""
    amounts = defaultdict(list)
    for posting in csv.DictReader(io.StringIO(_journal(visit, month).decode("utf-8-sig"))):
        amounts[posting["debit"], posting["credit"]].append(Decimal(posting["amount"]))
    rows = [
        {"debit_account": debit, "credit_account": credit, "postings": len(x), "total": sum(x)}
        for (debit, credit), x in sorted(amounts.items())
    ]
    return visit.show("journal.html", month=f"{month:%Y-%m}", rows=rows)


@area.page("/months/{month}/journal.csv", STAFF)
def journal_as_csv(visit: Visiting, month: Month) -> Response:
    return download(f"journal_{month:%Y-%m}.csv", _journal(visit, month))


def _journal(visit: Visit, month: date) -> bytes:
    return write_journal(visit.tx, month, visit.site.config.journal)
