"""What stands behind the debits: guarantees, and mandates with their form."""

from typing import Literal

from fastapi import HTTPException
from fastapi.responses import Response

from gateway.calendar import romanian_date
from gateway.console.access import STAFF
from gateway.console.area import Advice, Area
from gateway.console.visit import Visit, Visiting, download
from gateway.errors import NotPossible
from gateway.listings import Record
from gateway.parties import bank_details, register
from gateway.settlement import cover

area = Area(joins_menu=True)

area.advice = {
    "guarantee-expiring": Advice("Upload its extension or its successor.", link="/guarantees"),
    "mandate-missing": Advice(
        "Send the participant the form, and upload its mandate once the bank has it.",
        link="/guarantees/mandates?participant={}",
    ),
}


@area.page("/guarantees", STAFF, menu="Guarantees", tab="Guarantees")
def guarantees(visit: Visiting) -> Response:
    today = romanian_date(visit.tx.now)

    def state(row: Record) -> str:
        if today < row["valid_from"]:
            return "future"
        return "expired" if row["valid_to"] < today else "in force"

    figures = (each.figures() for each in cover.covers(visit.tx))
    rows: list[Record] = [row | {"state": state(row)} for row in figures]
    return _show(
        visit,
        "Guarantees",
        sorted(rows, key=lambda row: row["state"] == "expired"),
        "guarantee participant type issuer amount drawn pledged left valid_from valid_to state",
    )


@area.page("/guarantees/mandates", STAFF, tab="Mandates")
def mandates(visit: Visiting) -> Response:
    """A participant that has never had one is listed too: it is the one that needs the form."""
    rows: list[Record] = list(bank_details.mandates(visit.tx))
    columns = "participant mandate mandate_date scheme iban valid_from valid_to state message"
    everyone = register.history(visit.tx, register.participants).keys()
    without = everyone - {row["participant"] for row in rows}
    rows += (dict.fromkeys(columns.split()) | {"participant": p, "state": "none"} for p in without)
    rows = [{**row, "form": row["participant"]} for row in rows]
    rows.sort(key=lambda row: row["participant"])
    return _show(visit, "Mandates", rows, f"{columns} form")


@area.page("/guarantees/mandates/{code}", STAFF)
def mandate_form(
    visit: Visiting, code: str, scheme: Literal["B2B", "CORE"] | None = None
) -> Response:
    try:
        form = visit.site.settlement.mandate_form(visit.tx, code, scheme)
    except NotPossible:
        raise HTTPException(404) from None
    return download(f"mandate_{code}.pdf", form)


def _show(visit: Visit, title: str, rows: list[Record], columns: str) -> Response:
    wanted = visit.asked("participant").strip().upper()
    rows = [row for row in rows if wanted in ("", row["participant"])]
    return visit.show("guarantees.html", title=title, rows=rows, columns=columns)
