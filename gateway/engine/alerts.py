"""Alerts: each opens once, and closes when its cause is gone or a person has dealt with it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, select, update

from gateway.engine.schema import alerts
from gateway.engine.transaction import Transaction
from gateway.formats.problems import printable

KIND = "alert"
"""The kind of the mail that tells staff."""

NO_ROUTE = "no-route"


@dataclass(frozen=True)
class Alert:
    """Only one alert with the same code and subject is open at a time."""

    code: str
    subject: str
    text: str
    mail: bool = True


def report(tx: Transaction, alert: Alert) -> None:
    """Opens an alert about something that happened. Staff may dismiss it."""
    if (alert.code, alert.subject) not in _open(tx):
        _insert(tx, alert, dismissible=True)


def hold(tx: Transaction, alert: Alert) -> None:
    """Opens an alert that only its own procedure can `close`."""
    if (alert.code, alert.subject) not in _open(tx):
        _insert(tx, alert, dismissible=False)


def reconcile(
    tx: Transaction, codes: Collection[str] | None, present: Iterable[Alert], *, prefix: str = ""
) -> None:
    """Makes the open alerts the `present` ones, among these codes (or any) and this prefix."""
    wanted = {(alert.code, alert.subject): alert for alert in present}
    open_now = _open(tx)
    for code, subject in list(open_now):
        ours = (codes is None or code in codes) and subject.startswith(prefix)
        if ours and (code, subject) not in wanted:
            close(tx, code, subject)
    for key, alert in wanted.items():
        if key not in open_now:
            _insert(tx, alert, dismissible=False)
        elif open_now[key] != printable(alert.text):
            open_now[key] = printable(alert.text)
            tx.execute(update(alerts).where(*_is_open(*key)).values(text=open_now[key]))


def open_subjects(tx: Transaction, code: str) -> list[str]:
    return [subject for open_code, subject in _open(tx) if open_code == code]


def close(tx: Transaction, code: str, subject: str, why: str = "its cause is gone") -> None:
    if _open(tx).pop((code, subject), None) is not None:
        closing = update(alerts).where(*_is_open(code, subject)).values(closed=tx.now)
        alert = tx.execute(closing.returning(alerts.c.id)).scalar_one()
        tx.log("alert-closed", f"Alert {alert} ({code}) is closed: {why}.")


def _is_open(code: str, subject: str) -> tuple[ColumnElement[Any], ...]:
    return alerts.c.code == code, alerts.c.subject == subject, alerts.c.closed.is_(None)


def _open(tx: Transaction) -> dict[tuple[str, str], str]:
    if "alerts" not in tx.memo:
        query = select(alerts.c.code, alerts.c.subject, alerts.c.text)
        rows = tx.execute(query.where(alerts.c.closed.is_(None)))
        tx.memo["alerts"] = {(row.code, row.subject): row.text for row in rows}
    texts: dict[tuple[str, str], str] = tx.memo["alerts"]
    return texts


def _insert(tx: Transaction, alert: Alert, *, dismissible: bool) -> None:
    text = _open(tx)[alert.code, alert.subject] = printable(alert.text)
    number = tx.insert(
        alerts,
        code=alert.code,
        subject=alert.subject,
        text=text,
        opened=tx.now,
        dismissible=dismissible,
        to_mail=alert.mail,
    )
    tx.log("alert-opened", f"Alert {number} ({alert.code}): {text}")
