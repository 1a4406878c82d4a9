"""Ties a mail that came back to its delivery.

Nothing proves who wrote a bounce, so it raises an alert and changes no state.
"""

import re

from adapters.port import Bounce
from gateway.engine import alerts, queue, site_ids
from gateway.engine.queue import Delivery
from gateway.engine.schema import deliveries
from gateway.engine.transaction import Transaction

DELIVERY_BOUNCED = "delivery-bounced"

_MESSAGE_ID = re.compile(r"<([0-9]{1,9})\.(.+)@\w+\.opcom-gateway>")


def message_id(tx: Transaction, message: int, destination: str) -> str:
    return f"<{message}.{destination}@{site_ids.of_message(tx, message)}.opcom-gateway>"


def report(tx: Transaction, bounce: Bounce, message: int) -> bool:
    """Whether the bounce, which is stored as `message`, names a mail of ours."""
    rows = _deliveries_named(tx, bounce)
    for row in rows:
        _tell(tx, row, bounce, message)
    return bool(rows)


def _deliveries_named(tx: Transaction, bounce: Bounce) -> list[Delivery]:
    """The latest sending of each mail of ours that it names. A resent mail keeps its id."""
    found: list[Delivery] = []
    for named in filter(None, map(_MESSAGE_ID.fullmatch, bounce.message_ids)):
        if named[0] == message_id(tx, int(named[1]), named[2]):
            query = queue.DELIVERIES.where(
                deliveries.c.message == int(named[1]),
                deliveries.c.destination == named[2],
                deliveries.c.attempts > 0,
            )
            found += tx.execute(query).all()[-1:]
    return found


def _tell(tx: Transaction, row: Delivery, bounce: Bounce, message: int) -> None:
    said = f" ({bounce.detail})" if bounce.detail else ""
    if not bounce.is_final:
        queue.record(tx, row, "noted", f"has a notice that is no failure{said}: message {message}.")
        return
    what = f"has bounced{said}: see message {message}."
    queue.record(tx, row, "bounced", what)
    text = (
        f"Delivery {row.id} of {row.name} to {row.destination} {what} Check with the recipient, "
        f"mend the address, run `gateway resend {row.id} --reason WHY`, and dismiss this alert."
    )
    # Mailing word of an alert's own bounced mail would go round for ever.
    alerts.report(tx, alerts.Alert(DELIVERY_BOUNCED, str(row.id), text, row.kind != alerts.KIND))
