"""A listing's rows as JSON, with the same names and notation as the command line gives them."""

from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, PlainSerializer, WithJsonSchema, create_model
from sqlalchemy import ColumnElement

from gateway.calendar import utc_text
from gateway.engine.schema import Moment, Money
from gateway.listings import Listing

Time = Annotated[
    datetime, PlainSerializer(utc_text), WithJsonSchema({"type": "string", "format": "date-time"})
]
Amount = Annotated[Decimal, WithJsonSchema({"type": "string", "format": "decimal"})]


def model_of(name: str, listing: Listing) -> type[BaseModel]:
    """Made from the query, so that a column added to a listing reaches the API and its document."""
    fields: dict[str, Any] = {
        key: type_of(column) | None if getattr(column, "nullable", True) else type_of(column)
        for key, column in listing.query.selected_columns.items()
    }
    return create_model(name, **fields)


def type_of(column: ColumnElement[Any]) -> Any:
    special: dict[type, Any] = {Moment: Time, Money: Amount}
    return special.get(type(column.type)) or column.type.python_type
