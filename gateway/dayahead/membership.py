"""Notices a change of BRP that is loaded after a day that it governs has been notified."""

from datetime import date, timedelta

from sqlalchemy import select

from gateway.calendar import romanian_date
from gateway.dayahead import tables
from gateway.dayahead.tables import editions
from gateway.engine import alerts
from gateway.engine.transaction import Transaction
from gateway.parties import register

_ALERT = "membership-changed"
_SEEN = "membership checked at"
_LOOK_BACK = timedelta(days=62)


def check_membership(tx: Transaction) -> None:
    if tx.fact(_SEEN) != (revision := register.revision(tx)):
        tx.set_fact(_SEEN, revision)
        recent = select(editions.c.day).where(editions.c.day >= romanian_date(tx.now) - _LOOK_BACK)
        for day in sorted(set(tx.execute(recent).scalars())):
            check(tx, day)


def check(tx: Transaction, day: date) -> None:
    edition = tables.latest_edition(tx, day)
    moved = [
        f"{code} was notified under {notified}, and is registered under {now.brp}"
        for code, notified in (edition.brps.items() if edition else ())
        if (now := register.participant_on(tx, code, day)) and now.brp != notified
    ]
    if moved:
        text = (
            f"The notifications and the schedule for {day} no longer fit the register: "
            f"{'; '.join(moved)}. Load the results again under a higher version."
        )
        alerts.report(tx, alerts.Alert(_ALERT, str(day), text))
    else:
        alerts.close(tx, _ALERT, str(day))
