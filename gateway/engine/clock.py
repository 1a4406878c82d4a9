"""Holds the clock against the time of the last pass."""

from datetime import datetime, timedelta

from sqlalchemy import update

from gateway.calendar import local_text, utc_text
from gateway.engine import alerts, queue
from gateway.engine.schema import deliveries
from gateway.engine.status import LAST_PASS, REHEARSAL_TIME
from gateway.engine.transaction import Transaction

_SET_BACK = "clock-set-back"
_TOLERANCE = timedelta(minutes=1)


def minute(moment: datetime) -> str:
    return utc_text(moment.replace(second=0))


def played(tx: Transaction) -> datetime | None:
    """The time of the last pass, if a rehearsal played it."""
    text = tx.fact(REHEARSAL_TIME)
    time = datetime.fromisoformat(text) if text else None
    return time if time and tx.fact(LAST_PASS) == minute(time) else None


def notice_setting_back(tx: Transaction) -> None:
    """Back-offs end, since one that was set by the old time could outlast a deadline."""
    text = tx.fact(LAST_PASS)
    if not text or (last := datetime.fromisoformat(text)) <= tx.now + _TOLERANCE or played(tx):
        return
    under_way = deliveries.c.state.in_(queue.UNDER_WAY)
    tx.execute(update(deliveries).where(under_way).values(not_before=None))
    text = (
        f"The clock says {local_text(tx.now)}, and a pass has already run at {local_text(last)}. "
        "Check the clock of each machine, and the dates of what was issued by the wrong one."
    )
    alerts.report(tx, alerts.Alert(_SET_BACK, "", text))
