"""Direct debits and payment orders."""

from fastapi.responses import Response

from gateway import listings
from gateway.console.access import USERS
from gateway.console.area import Advice, Area
from gateway.console.fields import AMOUNT, CODE, DAY
from gateway.console.search import Filter, Search, contains
from gateway.console.visit import Visiting
from gateway.payments.book import PaymentState

area = Area()

area.advice = {
    "bank-file-late": Advice("Tell those concerned, then dismiss this.", link="/payments"),
    "payment-odd": Advice(
        "Check it, call the bank if need be, and dismiss this.", link="/payments"
    ),
}


@area.page("/payments", USERS, menu="Payments")
def payments(visit: Visiting) -> Response:
    filters = [
        Filter("reference", condition=contains(listings.PAYMENTS.query.selected_columns.reference)),
        Filter("type", choices=["debit", "order"]),
        Filter("state", choices=list(PaymentState)),
        Filter("participant", CODE, hidden=not visit.is_staff),
        Filter("date", DAY),
        Filter("amount", AMOUNT),
    ]
    columns = "date reference type participant counterparty iban amount currency state reason"
    columns += " message" if visit.is_staff else ""
    return Search("Payments", listings.PAYMENTS, columns, filters).show(visit)
