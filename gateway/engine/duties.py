"""Does scheduled work so that one piece of it cannot stop the rest."""

from collections.abc import Callable, Iterable

from gateway.engine import alerts
from gateway.engine.faults import cause_of, is_store_failure
from gateway.engine.report import Report
from gateway.engine.transaction import Transaction


def do(tx: Transaction, duties: Iterable[Callable[[Transaction], None]], code: str) -> Report:
    """A duty that fails is undone, and has an alert with this code until it works again."""
    failed, unfinished = [], False
    for duty in duties:
        try:
            with tx.attempt():
                tx.unfinished = False
                duty(tx)
            unfinished |= tx.unfinished
        except Exception as error:
            if is_store_failure(error):
                raise  # The earlier duties' rows may be gone, and their events must go too.
            name = duty.__name__.replace("_", " ")
            failed.append(
                alerts.Alert(code, name, f"The gateway cannot {name}: {cause_of(error)}.")
            )
    alerts.reconcile(tx, {code}, failed)
    return Report(faults=[alert.text for alert in failed], unfinished=unfinished)
