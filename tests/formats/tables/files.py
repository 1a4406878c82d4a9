"""Makes small tables for the tests, and reads them as the gateway would."""

from email.message import EmailMessage
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest

from gateway.formats.contestation import CONTESTATIONS
from gateway.formats.disputes import DISPUTES, INFORMATION
from gateway.formats.guarantees import GUARANTEES
from gateway.formats.parties import BRPS, PARTICIPANTS
from gateway.formats.payment_list import PAYMENT_LIST
from gateway.formats.problems import Rejected
from gateway.formats.proofs import PROOFS
from gateway.formats.reading import File, recognise
from gateway.formats.results import RESULTS
from gateway.formats.trades import TRADES
from gateway.formats.transfer import TRANSFER_REPLIES
from gateway.resources import SHIPPED, Resources

READERS = [
    BRPS,
    PARTICIPANTS,
    PAYMENT_LIST,
    RESULTS,
    CONTESTATIONS,
    TRANSFER_REPLIES,
    TRADES,
    GUARANTEES,
    PROOFS,
    DISPUTES,
    INFORMATION,
]
PAYMENT = {
    "reference": "R1",
    "type": "debit",
    "participant": "P01",
    "amount": "100.50",
    "currency": "RON",
    "date": "2026-11-03",
    "details": "Tarif",
}
RESULT = {
    "delivery_day": "2026-10-25",
    "version": "1",
    "trade_id": "T1",
    "participant": "P01",
    "offer_id": "O1",
    "offer_code": "C1",
    "side": "sell",
    "zone": "RO",
    "interval": "1",
    "resolution": "PT15M",
    "offered_mw": "20",
    "traded_mw": "10",
    "price": "262.22",
    "priority_type": "",
}


def example(kind):
    return (SHIPPED / "examples/site" / f"{kind}.csv").read_bytes()


def table(rows, separator=","):
    """Nothing is quoted for the test, so that it can write what a careless export would."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [names, *([row.get(name, "") for name in names] for row in rows)]
    return "".join(separator.join(line) + "\n" for line in lines)


def payments(*changes, separator=","):
    rows = [PAYMENT | {"reference": f"R{n}"} | change for n, change in enumerate(changes, 1)]
    return table(rows, separator)


def results(*changes, separator=","):
    rows = [RESULT | {"trade_id": f"T{n}"} | change for n, change in enumerate(changes, 1)]
    return table(rows, separator)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    return book


def saved(book, *, replacing=(b"", b"")):
    """`replacing` edits the XML, for what Excel writes and openpyxl cannot."""
    plain, edited = BytesIO(), BytesIO()
    book.save(plain)
    with ZipFile(plain) as source, ZipFile(edited, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(*replacing))
    return edited.getvalue()


def mail(text=None, html=None, *, attached=None, **encoding):
    message = EmailMessage()
    message["From"], message["To"] = "plan@tso.example", "pzu@exchange.example"
    if text is not None:
        message.set_content(text, **encoding)
    if html is not None:
        add = message.set_content if text is None else message.add_alternative
        add(html, subtype="html", **encoding)
    if attached:
        message.add_attachment(attached, filename="table.csv", cte="8bit")
    return message.as_bytes()


def reading(data, site=None):
    file = File(data.encode() if isinstance(data, str) else data, Resources(site))
    return recognise(file, READERS).read(file)


def read(data, site=None):
    return reading(data, site).document


def problems(data, site=None):
    with pytest.raises(Rejected) as rejection:
        read(data, site)
    return [str(problem) for problem in rejection.value.problems]


def places(data, site=None):
    return [problem.partition(": ")[0] for problem in problems(data, site)]
