"""Stores and judges a file that a person has uploaded, or that a form has been made into."""

from collections.abc import Mapping

from gateway.console.actions import Order
from gateway.console.fields import Upload
from gateway.engine import receiving
from gateway.engine.judging import Verdict
from gateway.errors import NotPossible
from gateway.formats.tables.writing import as_typed

SOURCE = "console"


def hand_in_form(order: Order, kind: str, content: bytes) -> tuple[int, Verdict]:
    """From a party's user it counts as from that party, which can speak only for itself."""
    judge, party = order.site.judge, order.user.party
    file = judge.examine(f"{kind}.csv", content, {kind})
    if file.rejection:
        # A slip in filling it in: the form comes back with what was typed, and alerts nobody.
        causes = (f"{p.place.partition(', ')[2]}: {p.cause}." for p in file.rejection.problems)
        raise NotPossible(" ".join(cause.removeprefix(": ") for cause in causes))
    file = file.sent_by(frozenset([party] if party else []))
    return receiving.hand_in(order.tx, judge, file, content, SOURCE)


def hand_in_row(
    order: Order, kind: str, row: Mapping[str, object], separator: str = ","
) -> tuple[int, Verdict]:
    return hand_in_form(order, kind, as_typed(list(row), [list(row.values())], separator))


def hand_in_paper(order: Order, paper: Upload | None, party: str) -> int:
    """A scan or a signed form, which counts as that party's, and which it can see."""
    if paper is None:
        raise NotPossible("Choose a file first.")
    return receiving.take_paper(order.tx, order.site.judge, *paper, party, SOURCE)
