"""Looks over the queues for what needs a person, and mails each new alert to staff once."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterator

from sqlalchemy import select, update

from gateway.calendar import local_text
from gateway.engine import alerts, duties, obligations, queue, schema, site_ids
from gateway.engine.alerts import Alert
from gateway.engine.documents import Document, Identity
from gateway.engine.intake import forget_removed_sources
from gateway.engine.report import Report
from gateway.engine.routing import Router
from gateway.engine.schema import DeliveryState as State
from gateway.engine.schema import MessageState, deliveries, messages
from gateway.engine.transaction import Transaction

_CODES = {
    "file-waiting",
    "file-held",
    "delivery-held",
    "delivery-uncertain",
    "delivery-failed",
    "destination-down",
    "destination-unknown",
}
_ADVICE = {
    State.HELD: ("is held for approval", "Run `gateway approve {id} --reason WHY`, or `cancel`."),
    State.FAILED: (
        "has failed",
        "Mend the cause, then run `gateway retry {id} --reason WHY`. "
        "If the partner has the file after all, run `gateway settle {id} --arrived --reason WHY`.",
    ),
    State.UNCERTAIN: (
        "may or may not have arrived",
        "Ask the partner, then run `gateway settle {id} --arrived --reason WHY`, or `resend`.",
    ),
}


def review(
    tx: Transaction, router: Router, sources: Collection[str], destinations: Collection[str]
) -> Report:
    def look_over_the_sources(tx: Transaction) -> None:
        forget_removed_sources(tx, sources)

    def look_over_the_deadlines(tx: Transaction) -> None:
        obligations.review(tx)

    def look_over_the_queues(tx: Transaction) -> None:
        alerts.reconcile(tx, _CODES, [*_waiting_files(tx), *_stuck_deliveries(tx, destinations)])

    def mail_the_alerts(tx: Transaction) -> None:
        _mail(tx, router)

    looks = look_over_the_sources, look_over_the_deadlines, look_over_the_queues
    return duties.do(tx, looks, "review-failed") + duties.do(
        tx, [mail_the_alerts], "alerts-unmailed"
    )


def _waiting_files(tx: Transaction) -> Iterator[Alert]:
    query = select(messages.c.id, messages.c.reason, messages.c.needs_approval)
    for row in tx.execute(query.where(messages.c.state == MessageState.WAITING)):
        if row.needs_approval:
            code, advice = "file-held", f"Run `gateway approve-file {row.id} --reason WHY`"
        else:
            code, advice = "file-waiting", "Load that data"
        give_up = f"give the file up with `gateway reject-file {row.id} --reason WHY`"
        yield Alert(code, str(row.id), f"{row.reason} {advice}, or {give_up}.")


def _stuck_deliveries(tx: Transaction, destinations: Collection[str]) -> Iterator[Alert]:
    troubled = defaultdict(list)
    for row in tx.execute(queue.DELIVERIES.where(deliveries.c.state.in_(queue.UNFINISHED))):
        if row.state in _ADVICE:
            what, advice = _ADVICE[row.state]
            cause = f": {row.detail}" if row.detail else ""
            text = f"Delivery {row.id} of {row.name} to {row.destination} {what}{cause}."
            # Mailing word of an alert's own stuck mail would go round for ever.
            yield Alert(
                f"delivery-{row.state}",
                f"{row.id} {row.attempts}",
                f"{text} {advice.format(id=row.id)}",
                mail=row.kind != alerts.KIND,
            )
        elif row.failures or row.destination not in destinations:
            troubled[row.destination].append(row)
    for name, rows in troubled.items():
        if name in destinations:
            cause = next((f": {row.detail}" for row in rows if row.detail), "")
            text = f"Deliveries to {name} do not go through{cause}. The gateway keeps trying."
            yield Alert("destination-down", name, text)
        else:
            text = f"Deliveries wait for {name}, which is no longer in the settings."
            yield Alert("destination-unknown", name, f"{text} Put it back, or cancel them.")


def _mail(tx: Transaction, router: Router) -> None:
    """One mail for each code, so that a hundred rejected files are not a hundred mails."""
    table = schema.alerts
    by_code = defaultdict(list)
    for row in tx.execute(select(table).where(table.c.to_mail).order_by(table.c.id)):
        by_code[row.code].append(row)
    for code, rows in by_code.items():
        first = rows[0].id
        content = "\n".join(
            f"Alert {row.id}, opened {local_text(row.opened)}\n{row.text}\n" for row in rows
        ).encode()
        title = f"gateway alert: {code}" + (f" ({len(rows)} alerts)" if rows[1:] else "")
        identity = Identity(alerts.KIND, str(first), 1, hashlib.sha256(content).hexdigest(), title)
        name = f"alert_{tx.now.date()}_{first}{site_ids.suffix(tx)}_{code}.txt"
        router.issue(tx, [Document(identity, name, content)], cause=None)
    if by_code:
        tx.execute(update(table).where(table.c.to_mail).values(to_mail=False))
