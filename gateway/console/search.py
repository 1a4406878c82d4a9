"""A list page, declared as data: a listing, the columns to show, and what it is searched by."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from fastapi.responses import Response
from sqlalchemy import ColumnElement, FunctionElement, Text, false
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler

from gateway.calendar import day_bounds
from gateway.console import fields
from gateway.console.access import Query
from gateway.console.actions import Subject
from gateway.console.fields import CODE, NUMBER, TEXT, Entries, Field, FieldType
from gateway.console.visit import Visit
from gateway.listings import Listing

PAGE = 50

Condition = Callable[[Any], ColumnElement[bool]]

_BEFORE = Field("before", NUMBER, required=False)


@dataclass(frozen=True)
class Filter:
    name: str
    type: FieldType = TEXT
    condition: Condition | None = None
    """By default, the column of that name equals the value."""
    choices: Sequence[str] = ()
    hidden: bool = False
    """Links set it, and the form shows it only then."""

    @property
    def field(self) -> Field:
        return Field(self.name, self.type, choices=self.choices, required=False)


class _AnyCase(FunctionElement[str]):
    """SQLite's LIKE ignores case already, and to lower each text first would triple its time."""

    inherit_cache = True
    type = Text()


@compiles(_AnyCase)
def _lower_where_needed(element: _AnyCase, compiler: SQLCompiler, **options: Any) -> str:
    text = compiler.process(element.clauses, **options)
    return text if compiler.dialect.name == "sqlite" else f"lower({text})"


def contains(column: ColumnElement[str]) -> Condition:
    def condition(words: str) -> ColumnElement[bool]:
        pattern = "%" + re.sub("[/%_]", r"/\g<0>", words) + "%"
        return _AnyCase(column).like(_AnyCase(pattern), escape="/")

    return condition


def whose(visit: Visit, column: str = "participant") -> Filter:
    return Filter(column, CODE, hidden=not visit.is_staff)


def open_or_closed(is_open: ColumnElement[bool]) -> Filter:
    return Filter("state", TEXT, lambda state: is_open == (state == "open"), ["open", "closed"])


def during(column: ColumnElement[Any], day: date) -> ColumnElement[bool]:
    start, end = day_bounds(day)
    return (column >= start) & (column < end)


@dataclass(frozen=True)
class Search:
    title: str
    listing: Listing
    columns: str
    filters: Sequence[Filter] = ()
    subject: Subject | None = None
    buttons: Sequence[str] = ()
    """The actions without a subject that belong on this page, by name."""
    links: Mapping[str, str] = field(default_factory=dict)
    """By column, where its cells lead. A name in braces stands for the row's value."""
    note: str | None = None
    """A sentence on how to read the table."""

    def only(self, condition: ColumnElement[bool]) -> "Search":
        query = self.listing.query.where(condition)
        return replace(self, listing=replace(self.listing, query=query))

    def narrowed(self, visit: Visit) -> tuple[Query, Entries]:
        """A filter that cannot be read finds nothing, lest all rows pass for its result."""
        entries = fields.read([_BEFORE, *(each.field for each in self.filters)], visit.asked)
        query = self.listing.query.where(false()) if entries.errors else self.listing.query
        for each in self.filters:
            if (value := entries.values.get(each.name)) is None:
                continue
            if each.condition:
                query = query.where(each.condition(value))
            else:
                query = query.where(query.selected_columns[each.name] == value)
        return query, entries

    def show(self, visit: Visit, template: str = "search.html", /, **values: Any) -> Response:
        """Newest first. Pages are cut by key and nothing is counted, so the last is as fast."""
        (query, entries), order = self.narrowed(visit), self.listing.order
        if (before := entries.values.get(_BEFORE.name)) is not None:
            query = query.where(order < before)
        query = query.add_columns(order.label("position")).order_by(order.desc())
        rows = visit.rows(query.limit(PAGE + 1))
        older = rows[PAGE - 1]["position"] if rows[PAGE:] else None
        status = 422 if entries.errors else 200
        return visit.show(
            template,
            status=status,
            search=self,
            entries=entries,
            rows=rows[:PAGE],
            older=older,
            **values,
        )
