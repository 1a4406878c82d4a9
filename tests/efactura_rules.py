"""Holds invoices to the official UBL schemas and e-Factura rules, with none of our code."""

from functools import cache
from runpy import run_path

from tests import official


def broken_rules(shared, contents: list[bytes]) -> list[list[str]]:
    """For each document, its schema errors and then the ids of the rules that it breaks."""
    return [official.errors(shared, each) + _rules(shared).broken_by(each) for each in contents]


@cache
def _rules(shared):
    tool = run_path(str(shared / "tools/efactura.py"))
    return tool["Rules"](shared / "schemas/cius-ro/EN16931-CIUS_RO-UBL-validation.sch")
