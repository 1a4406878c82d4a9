"""One message: its content, its problems at their rows, its chain, and its other versions."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from fastapi import HTTPException, Query
from fastapi.responses import Response
from sqlalchemy import ColumnElement, and_, select

from gateway import listings
from gateway.console import content, differences, layouts
from gateway.console.access import USERS
from gateway.console.area import Area
from gateway.console.content import Content, Grid, Row
from gateway.console.subjects import BANK_FILE, DELIVERY, MESSAGE
from gateway.console.visit import Number, Visit, Visiting, download
from gateway.engine import documents
from gateway.engine.schema import MessageState, deliveries, events, identities, messages
from gateway.formats import xml
from gateway.listings import Record

area = Area()

ROWS = 200
_LINKS = 10
_VERSIONS = 20
_EVENTS = 30
_PLACE = re.compile(r"(?:row|line) (\d+)(?:, ([^:]+))?[^:]*: ")


@dataclass(frozen=True)
class _Problem:
    text: str
    row: int | None = None
    column: str | None = None


@dataclass(frozen=True)
class _Window:
    """The part of a grid that one page shows."""

    grid: Grid
    rows: Sequence[Row]
    earlier: int | None
    later: int | None


@dataclass(frozen=True)
class _Chain:
    before: list[Record]
    caused: list[Record]
    deliveries: list[Record]
    answers: list[Record]
    events: list[Record]


@area.page("/messages/{number}", USERS)
def message(
    visit: Visiting,
    number: Number,
    view: Literal["table", "text"] = "table",
    table: int = 0,
    start: Annotated[int, Query(ge=0)] = 0,
    row: int | None = None,
) -> Response:
    record = visit.find(MESSAGE, number)
    data, problems = documents.payload(visit.tx, number) or b"", list(_problems(record))
    # The problems of XML name lines, which a table made from its elements does not keep apart.
    as_text = view == "text" or (problems and xml.looks_like_xml(data))
    laid_out = content.as_text(data) if as_text else _as_tables(visit, record, data)
    at_rows: dict[int, list[_Problem]] = {}
    for problem in problems:
        if problem.row is not None:
            at_rows.setdefault(problem.row, []).append(problem)
    wanted = row or (None if "start" in visit.request.query_params else min(at_rows, default=None))
    return visit.show(
        "message.html",
        message=record,
        facts=laid_out.facts,
        windows=[
            _window(grid, start, wanted) if index == table else _window(grid, 0, None)
            for index, grid in enumerate(laid_out.grids)
        ],
        problems=problems,
        at_rows=at_rows,
        enclosed=_enclosed(visit, number),
        is_bank_file=visit.is_staff and BANK_FILE.find(visit.tx, visit.user, number),
        versions=_versions(visit, record),
        chain=_chain(visit, record) if visit.is_staff else None,
        most_links=_LINKS,
        MESSAGE=MESSAGE,
        DELIVERY=DELIVERY,
    )


@area.page("/messages/{number}/raw", USERS)
def raw(visit: Visiting, number: Number) -> Response:
    name = visit.find(MESSAGE, number)["name"]
    if (data := documents.payload(visit.tx, number)) is None:
        raise HTTPException(404)
    return download(name, data)


@area.page("/messages/{number}/changes/{earlier}", USERS)
def changes(visit: Visiting, number: Number, earlier: Number) -> Response:
    records = visit.find(MESSAGE, earlier), visit.find(MESSAGE, number)
    old, new = (
        _as_tables(visit, record, documents.payload(visit.tx, record["id"]) or b"")
        for record in records
    )
    return visit.show(
        "changes.html",
        records=records,
        is_comparable=all(side.grids or side.facts for side in (old, new)),
        facts=differences.facts(old, new),
        grids=list(differences.grids(old, new)),
        most=5 * ROWS,
    )


def _as_tables(visit: Visit, message: Record, data: bytes) -> Content:
    """A rejected file is shown as it came, since its problems name its own rows."""
    if message["state"] != MessageState.REJECTED:
        laid_out = layouts.by_kind(visit.site, message["kind"], data, visit.language)
        if laid_out is not None:
            return laid_out
    return content.as_tables(message["name"], data)


def _enclosed(visit: Visit, number: int) -> list[Record]:
    numbers = visit.tx.execute(select(messages.c.encloses).where(messages.c.id == number)).scalar()
    return _messages(visit, messages.c.id.in_(numbers)) if numbers else []


def _problems(message: Record) -> Iterator[_Problem]:
    """As they were recorded: to read the file again could give another verdict than it got."""
    if message["state"] != MessageState.REJECTED:
        return
    for line in (message["reason"] or "").splitlines():
        text = line.removeprefix(f"{message['name']}, ").removeprefix(f"{message['name']}: ")
        place = _PLACE.match(text)
        yield _Problem(text, int(place[1]), place[2]) if place else _Problem(text)


def _window(grid: Grid, start: int, row: int | None) -> _Window:
    if row is not None:
        index = next((at for at, each in enumerate(grid.rows) if each.number >= row), 0)
        start = index - index % ROWS
    end = start + ROWS
    earlier, later = max(start - ROWS, 0) if start else None, end if grid.rows[end:] else None
    return _Window(grid, grid.rows[start:end], earlier, later)


def _versions(visit: Visit, message: Record) -> list[Record]:
    query = MESSAGE.listing.query.where(messages.c.kind == message["kind"])
    query = query.where(_same_document(visit, message)).order_by(messages.c.id.desc())
    return visit.rows(query.limit(_VERSIONS))[::-1]


def _same_document(visit: Visit, message: Record) -> ColumnElement[bool]:
    """A file with no identity of its own, such as a rejected one, goes with those of its name."""
    if document := message["document"]:
        return and_(messages.c.day == message["day"], messages.c.document == document)
    held = select(identities.c.document).where(identities.c.message == message["id"])
    if keys := visit.tx.execute(held).scalars().all():
        return messages.c.id.in_(
            select(identities.c.message).where(identities.c.document.in_(keys))
        )
    return and_(messages.c.name == message["name"], messages.c.id <= message["id"])


def _chain(visit: Visit, message: Record) -> _Chain:
    number = message["id"]
    pairs = [
        pair
        for each in visit.console.areas
        if each.answers
        for pair in each.answers(visit.tx, number)
    ]
    before = _messages(visit, messages.c.id.in_([ours for ours, to in pairs if to == number]))
    while cause := (before[0] if before else message)["cause"]:
        before.insert(0, visit.find(MESSAGE, cause))
    sent = DELIVERY.listing.query.where(deliveries.c.message == number).order_by(deliveries.c.id)
    logged = listings.EVENTS.query.where(events.c.message == number).order_by(events.c.seq.desc())
    return _Chain(
        before,
        _messages(visit, messages.c.cause == number),
        visit.rows(sent),
        _messages(visit, messages.c.id.in_([to for ours, to in pairs if ours == number])),
        visit.rows(logged.limit(_EVENTS))[::-1],
    )


def _messages(visit: Visit, condition: ColumnElement[bool]) -> list[Record]:
    return visit.rows(MESSAGE.listing.query.where(condition).order_by(messages.c.id))
