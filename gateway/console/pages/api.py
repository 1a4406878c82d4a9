"""The read-only JSON API, its OpenAPI document, and a page that shows that document."""

from typing import Annotated, Any

from fastapi import Query
from fastapi.responses import JSONResponse, Response
from pydantic import BaseModel, ConfigDict, Field, create_model

from gateway import listings
from gateway.console import records
from gateway.console.access import STAFF, USERS, Audience
from gateway.console.area import Area, Page
from gateway.console.fields import LARGEST_ID
from gateway.console.pages import message
from gateway.console.subjects import MESSAGE
from gateway.console.visit import Number, Visit, Visiting
from gateway.listings import Listing

area = Area(joins_menu=True)

ROOT = "/api/v1"


class Error(BaseModel):
    error: str


class Paging(BaseModel):
    model_config = ConfigDict(extra="forbid")

    after: int = Field(0, ge=0, le=LARGEST_ID, description="The `last` of the answer before.")
    limit: int = Field(100, ge=1, le=1000, description="The most rows to give.")


def _add(path: str, audience: Audience, summary: str, endpoint: Any, **options: Any) -> None:
    errors = {status: {"model": Error} for status in (401, 403, 404, 422)}
    openapi = {
        "summary": summary,
        "description": "A party gets only its own." if audience == USERS else "For staff only.",
        "operation_id": path.replace("/{number}", "_by_id").strip("/").replace("/", "_"),
        "responses": errors | options.pop("responses", {}),
        "openapi_extra": {"security": [{"token": []}]},
        **options,
    }
    area.pages.append(Page(ROOT + path, audience, endpoint, for_machines=True, openapi=openapi))


def _publish(
    path: str, name: str, listing: Listing, audience: Audience, summary: str, filters: str
) -> type[BaseModel]:
    """Serves a listing, oldest first, and returns the model of one row."""
    columns, row = listing.query.selected_columns, records.model_of(name, listing)
    equal: dict[str, Any] = {key: (_filter_type(columns[key]), None) for key in filters.split()}
    wanted = create_model(f"{name}Query", __base__=Paging, **equal)
    answer = create_model(f"{name}List", items=list[row], last=int, more=bool)  # type: ignore[valid-type]

    def rows(visit: Visiting, asked: Annotated[Paging, Query()]) -> dict[str, Any]:
        values = asked.model_dump(include=set(equal), exclude_none=True)
        query = listing.query.where(*(columns[key] == value for key, value in values.items()))
        query = query.add_columns(listing.order.label("position")).order_by(listing.order)
        found = visit.rows(query.where(listing.order > asked.after).limit(asked.limit + 1))
        items = found[: asked.limit]
        last = items[-1]["position"] if items else asked.after
        return {"items": items, "last": last, "more": len(found) > len(items)}

    rows.__annotations__["asked"] = Annotated[wanted, Query()]
    _add(path, audience, summary, rows, response_model=answer)
    return row


def _filter_type(column: Any) -> Any:
    limits = {int: Field(ge=0, le=LARGEST_ID), str: Field(pattern=r"^[^\x00]*$")}
    kind = records.type_of(column)
    return Annotated[kind, limits.get(kind, Field())] | None


def _one_message(visit: Visiting, number: Number) -> Any:
    return visit.find(MESSAGE, number)


_Message = _publish(
    "/messages",
    "Message",
    listings.MESSAGES,
    USERS,
    "The files that came in, and the documents that we issued",
    "direction kind state party day",
)
_add("/messages/{number}", USERS, "One message", _one_message, response_model=_Message)
_add(
    "/messages/{number}/raw",
    USERS,
    "A message's payload, byte for byte",
    message.raw,
    response_class=Response,
    responses={200: {"content": {"application/octet-stream": {}}}},
)
_publish("/events", "Event", listings.EVENTS, USERS, "The event log", "action party message")
_publish(
    "/payments",
    "Payment",
    listings.PAYMENTS,
    USERS,
    "Direct debits and payment orders",
    "reference type state participant delivery_day date",
)
_publish(
    "/contestations",
    "Contestation",
    listings.CONTESTATIONS,
    USERS,
    "Contestations, with their answers",
    "state party delivery_day",
)
_publish(
    "/deliveries",
    "Delivery",
    listings.DELIVERIES,
    STAFF,
    "What went where",
    "message kind destination state party",
)
_publish("/alerts", "Alert", listings.ALERTS, STAFF, "Alerts, open and closed", "code")
_publish("/obligations", "Obligation", listings.OBLIGATIONS, STAFF, "Deadlines", "state")
_publish("/days", "Day", listings.DAYS, STAFF, "Each version of each delivery day", "delivery_day")
_publish("/transfers", "Transfer", listings.TRANSFERS, STAFF, "BRP transfers", "state")
_publish("/statements", "Statement", listings.STATEMENTS, STAFF, "Bank statements", "kind day")
_publish("/entries", "Entry", listings.ENTRIES, STAFF, "Statement entries", "state day message")
_publish(
    "/intraday-days",
    "IntradayDay",
    listings.INTRADAY_DAYS,
    STAFF,
    "Each version of each intraday delivery day",
    "delivery_day state",
)
_publish(
    "/notes",
    "Note",
    listings.NOTES,
    USERS,
    "The net of each settlement note that stands",
    "participant delivery_day",
)
_publish(
    "/refusals",
    "Refusal",
    listings.REFUSALS,
    USERS,
    "Failed debits and orders, and what is still owed for each",
    "participant is_open",
)
_publish("/invoices", "Invoice", listings.INVOICES, USERS, "Our invoices", "participant month")
_publish(
    "/received-invoices",
    "ReceivedInvoice",
    listings.RECEIVED_INVOICES,
    USERS,
    "The participants' invoices",
    "participant month",
)
_publish(
    "/regularisations",
    "Regularisation",
    listings.REGULARISATIONS,
    USERS,
    "Regularisations",
    "participant month state",
)
_publish("/disputes", "Dispute", listings.DISPUTES, USERS, "Disputes", "participant state")


def _document(visit: Visit) -> dict[str, Any]:
    document: dict[str, Any] = visit.request.app.openapi()
    document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    return document


@area.page("/api", USERS, menu="API")
def reference(visit: Visiting) -> Response:
    """Drawn on the server: the usual viewers need inline styles, which our policy forbids."""
    return visit.show("api.html", document=_document(visit))


@area.page("/openapi.json", USERS, for_machines=True)
def openapi(visit: Visiting) -> Response:
    return JSONResponse(_document(visit))
