"""One reader for every table, as CSV, XLSX, XML or mail, and a CSV writer. See docs/tables.md."""

from gateway.formats.tables.catalogue import check_mappings
from gateway.formats.tables.cells import (
    Day,
    Id,
    Integer,
    Keyword,
    Keywords,
    Money,
    Number,
    Prose,
    Text,
    YesOrNo,
)
from gateway.formats.tables.kind import Lookalike, TableKind
from gateway.formats.tables.table import Column, Table, distinct_rows, one_value, together, unique
from gateway.formats.tables.times import Moment, Month
from gateway.formats.tables.writing import unguarded, write_table
from gateway.formats.tables.xml_form import XmlForm

__all__ = [
    "Column",
    "Day",
    "Id",
    "Integer",
    "Keyword",
    "Keywords",
    "Lookalike",
    "Moment",
    "Money",
    "Month",
    "Number",
    "Prose",
    "Table",
    "TableKind",
    "Text",
    "XmlForm",
    "YesOrNo",
    "check_mappings",
    "distinct_rows",
    "one_value",
    "together",
    "unguarded",
    "unique",
    "write_table",
]
