"""What is left of the participants' guarantees."""

from collections import defaultdict
from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, select

from gateway.calendar import DAY, romanian_date
from gateway.engine import alerts
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.guarantees import Type
from gateway.parties.guarantees import guarantees, valid_on
from gateway.payments import book
from gateway.payments.book import ZERO
from gateway.settlement.position import is_open_call

_EXPIRING = "guarantee-expiring"


class Cover(NamedTuple):
    guarantee: Record
    drawn: Decimal
    pledged: Decimal
    """Called, and not received yet."""

    @property
    def left(self) -> Decimal:
        return max(self.guarantee.amount - self.drawn - self.pledged, ZERO)

    def figures(self) -> dict[str, Any]:
        row = self.guarantee._asdict()
        terms = "participant", "type", "issuer", "amount", "valid_from", "valid_to"
        use = {"drawn": self.drawn, "pledged": self.pledged, "left": self.left}
        return {"guarantee": row["code"], **{name: row[name] for name in terms}, **use}


def covers(tx: Transaction, *where: ColumnElement[bool]) -> list[Cover]:
    """Whichever expires first comes first."""
    rows = sorted(tx.execute(select(guarantees).where(*where)), key=lambda g: (g.valid_to, g.key))
    drawn, pledged = (defaultdict[str | None, Decimal](lambda: ZERO) for _ in range(2))
    for call in book.having(tx, "guarantee", (row.key for row in rows)):
        drawn[call.guarantee] += call.settled
        pledged[call.guarantee] += call.amount if is_open_call(call) else ZERO
    return [Cover(row, drawn[row.key], pledged[row.key]) for row in rows]


def deposits(tx: Transaction) -> Decimal:
    """The participants' cash in the operator's account."""
    held = covers(tx, valid_on(romanian_date(tx.now)), guarantees.c.type == Type.DEPOSIT)
    return sum((max(each.guarantee.amount - each.drawn, ZERO) for each in held), ZERO)


def warn_of_expiry(tx: Transaction, days_ahead: int) -> None:
    """The alert closes when the guarantee is extended, followed by another, or has expired.

    One that has long stood beside it is no successor, and no letter keeps a deposit's cash safe.
    """
    today, ahead, present = romanian_date(tx.now), timedelta(days=days_ahead), []
    soon = guarantees.c.valid_to.between(today, today + ahead)
    for row in tx.execute(select(guarantees).where(soon)).all():
        successors = select(guarantees.c.amount).where(
            guarantees.c.participant == row.participant,
            guarantees.c.type.in_([Type.DEPOSIT, row.type]),
            guarantees.c.valid_from >= row.valid_to - ahead,
            valid_on(row.valid_to + DAY),
        )
        if sum(tx.execute(successors).scalars()) < row.amount:
            text = (
                f"The {row.type} {row.code} of {row.participant}, for {row.amount} RON, expires "
                f"on {row.valid_to}. Load its extension or its successor."
            )
            if row.type == Type.DEPOSIT:
                text += " After that day its cash is no longer kept from payment orders."
            present.append(alerts.Alert(_EXPIRING, row.key, text))
    alerts.reconcile(tx, {_EXPIRING}, present)
