"""Who had a hand in a delivery or a file, and so may not be the one to let it through.

It is read from the event log, where nobody can change it unnoticed.
"""

from sqlalchemy import ColumnElement, select

from gateway.engine.schema import events, messages
from gateway.engine.transaction import Transaction
from gateway.listings import Record
from gateway.payments.book import PaymentType, payments
from gateway.site import Site


def behind_file(site: Site, tx: Transaction, message: Record) -> set[str]:
    return _handed_in(tx, message["id"])


def behind_held_delivery(site: Site, tx: Transaction, delivery: Record) -> set[str]:
    """Whoever resent, routed or issued it, and whoever brought the file that it stems from."""
    message = delivery["message"]
    return _did_to_delivery(tx, "held", delivery) | _handed_in(tx, message) | _called(tx, message)


def behind_lost_payment_file(site: Site, tx: Transaction, delivery: Record) -> set[str]:
    """To say that a bank file never arrived, and then to retry it, is to send it again."""
    kind = site.router.kinds.get(delivery["kind"])
    return _did_to_delivery(tx, "settled", delivery) if kind and kind.moves_money else set()


def _handed_in(tx: Transaction, message: int | None) -> set[str]:
    actors = set()
    while message is not None:
        actors |= _actors(tx, message, "received")
        message = tx.execute(select(messages.c.cause).where(messages.c.id == message)).scalar()
    return actors


def _called(tx: Transaction, message: int) -> set[str]:
    """A call that was not approved on its day is written again, and is still its caller's."""
    is_call = payments.c.file == message, payments.c.type == PaymentType.CALL
    if (call := tx.execute(select(payments.c.reference).where(*is_call)).scalar()) is None:
        return set()
    by_hand = events.c.action == "guarantee-called", events.c.text.contains(call, autoescape=True)
    return set(tx.execute(select(events.c.actor).where(*by_hand)).scalars())


def _did_to_delivery(tx: Transaction, action: str, delivery: Record) -> set[str]:
    this_one = events.c.text.startswith(f"Delivery {delivery['id']} of ")
    return _actors(tx, delivery["message"], action, this_one)


def _actors(tx: Transaction, message: int, action: str, *more: ColumnElement[bool]) -> set[str]:
    # Sifted here: in the query, the action would tempt SQLite away from the index on the message.
    query = select(events.c.actor, events.c.action).where(events.c.message == message, *more)
    return {row.actor for row in tx.execute(query) if row.action == action}
