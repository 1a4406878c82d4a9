"""The bank's statements, their entries, and what staff say of an entry that fits no payment."""

from fastapi.responses import Response
from sqlalchemy import or_

from gateway import listings
from gateway.console.access import STAFF
from gateway.console.actions import Action, Order, Subject
from gateway.console.area import Advice, Area
from gateway.console.fields import AMOUNT, DAY, NUMBER, TICK, Field
from gateway.console.search import PAGE, Filter, Search, contains
from gateway.console.subjects import OBLIGATION
from gateway.console.visit import Visiting
from gateway.errors import NotPossible
from gateway.formats.bank import STATEMENT_READERS
from gateway.listings import Record
from gateway.payments import assigning, book, suggestions
from gateway.payments.assigning import Difference
from gateway.payments.entries import EntryState, entries, waiting

area = Area(joins_menu=True)

ENTRY = Subject(listings.ENTRIES, "id day amount currency name iban reference text")

area.advice = {
    "entries-unmatched": Advice(
        "Assign each to its payment, or set it aside.", link="/statements/unmatched"
    ),
    "statement-gap": Advice("Ask the bank for what is missing.", link="/statements"),
    "statement-missing": Advice(
        "Ask the bank for it. Waive this if nothing moved that day.", OBLIGATION, "/statements"
    ),
}


def _assign(order: Order) -> str:
    references = (order.values["references"] or "").replace(",", " ").split()
    file, difference = order.values["bank_file"], order.values["difference"]
    if bool(references) == (file is not None):
        raise NotPossible("Give either references or a bank file.")
    chosen = assigning.chosen(order.tx, references, file, book.LIVE)
    return order.site.payments.assigning.assign(
        order.tx, order.record["id"], chosen, difference and Difference(difference), order.reason
    )


def _set_aside(order: Order) -> str:
    set_aside, repeated = order.site.payments.assigning.set_aside, bool(order.values["repeated"])
    return set_aside(order.tx, order.record["id"], order.reason, repeated=repeated)


def _waits(entry: Record) -> bool:
    return bool(entry["state"] == EntryState.WAITING)


area.actions = [
    Action(
        "assign",
        "Assign",
        "Says which payments the entry books, returns or pays towards.",
        _assign,
        on=ENTRY,
        offered=_waits,
        fields=[
            Field("references", label="References, with spaces between", required=False),
            Field("bank_file", NUMBER, "Or all of a bank file, by its number", required=False),
            Field(
                "difference",
                label="If the amounts differ, the difference is",
                choices=list(Difference),
                required=False,
            ),
        ],
        singly=True,
    ),
    Action(
        "set-aside",
        "Set aside",
        "Says that the entry is none of our payments: a fee, interest, a cash deposit.",
        _set_aside,
        on=ENTRY,
        offered=_waits,
        fields=[Field("repeated", TICK, "Other entries show the same money", required=False)],
    ),
]


@area.page("/statements", STAFF, menu="Statements", tab="Statements")
def statements(visit: Visiting) -> Response:
    filters = [
        Filter("kind", choices=[reader.kind for reader in STATEMENT_READERS]),
        Filter("day", DAY),
    ]
    columns = "day kind name page entries opening closing"
    links = {"entries": "/statements/entries?message={message}"}
    return Search("Statements", listings.STATEMENTS, columns, filters, links=links).show(visit)


@area.page("/statements/entries", STAFF, tab="Entries")
def all_entries(visit: Visiting) -> Response:
    words = (entries.c.reference, entries.c.name, entries.c.iban, entries.c.text)
    filters = [
        Filter("words", condition=lambda text: or_(*(contains(each)(text) for each in words))),
        Filter("state", choices=list(EntryState)),
        Filter("day", DAY),
        Filter("amount", AMOUNT, lambda amount: entries.c.amount.in_([amount, -amount])),
        Filter("message", NUMBER, hidden=True),
    ]
    columns = "id day amount currency state name reference text message"
    return Search("Entries", ENTRY.listing, columns, filters, ENTRY).show(visit)


@area.page("/statements/unmatched", STAFF, tab="Unmatched entries")
def unmatched(visit: Visiting) -> Response:
    lines = waiting(visit.tx)
    suggested = suggestions.suggest(visit.tx, lines[:PAGE])
    return visit.show(
        "unmatched.html",
        rows=visit.rows(ENTRY.listing.query.where(entries.c.id.in_(suggested)).order_by("id")),
        suggested=suggested,
        count=len(lines),
        ENTRY=ENTRY,
    )
