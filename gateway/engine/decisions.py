"""What staff may decide. Each decision is logged with its reason, under the person's name."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Row, select

from gateway.calendar import local_text
from gateway.engine import alerts, obligations, queue, retention, schema
from gateway.engine.judging import Judge
from gateway.engine.obligations import Form
from gateway.engine.queue import Delivery
from gateway.engine.routing import Heading, Route, Router
from gateway.engine.schema import DeliveryState as State
from gateway.engine.schema import MessageState, deliveries, messages
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.problems import printable


def plain_reason(typed: str) -> str:
    if not typed.strip():
        raise NotPossible("A decision needs a reason.")
    return printable(" ".join(typed.split()))


@dataclass(frozen=True)
class Decisions:
    """Each method returns a sentence on what it did."""

    tx: Transaction
    router: Router
    judge: Judge
    reason: str

    def approve(self, delivery: int) -> str:
        row = self._delivery(delivery, "approved", State.HELD)
        self._release(row)
        return self._move(row, "approved", "is approved", state=State.WAITING, detail=None)

    def retry(self, delivery: int) -> str:
        row = self._delivery(delivery, "retried", State.FAILED, State.WAITING)
        self._keep_order(row)
        self._no_other_sending(row)
        self._release(row)
        failures = row.failures if row.state == State.WAITING else 0
        again = {"not_before": None, "failures": failures, "refused": ()}
        return self._move(row, "retried", "will be tried again", state=State.WAITING, **again)

    def settle(self, delivery: int, *, arrived: bool) -> str:
        if arrived:
            row = self._delivery(delivery, "settled so", State.UNCERTAIN, State.FAILED)
            there = {"state": State.DELIVERED, "may_have_left": True}
            return self._move(row, "settled", "is settled as arrived", **there)
        row = self._delivery(delivery, "settled so", State.UNCERTAIN)
        lost = {"may_have_left": bool(row.reached), "detail": "staff found that it never arrived"}
        return self._move(row, "settled", "is settled as not arrived", state=State.FAILED, **lost)

    def resend(self, delivery: int) -> str:
        """Sends the same bytes again, as a new delivery that takes an uncertain one's place."""
        row = self._delivery(delivery, "resent", State.DELIVERED, State.UNCERTAIN)
        self._keep_order(row)
        self._no_other_sending(row)
        self._release(row)
        kind = self.router.kinds.get(row.kind)
        held = bool(kind and kind.moves_money) or (
            Route(row.destination, approval=True) in self.router.routes.get(row.kind, ())
        )
        heading, route = Heading.load(self.tx, row.message), Route(row.destination, held)
        new = self.router.queue(self.tx, heading, route, is_copy=row.is_copy, may_have_left=True)
        what = f"is sent again as delivery {new}" + (", which is held for approval" if held else "")
        if row.state == State.UNCERTAIN:
            return self._move(row, "resent", what, state=State.CANCELLED)
        return self._log(row, "resent", what)

    def cancel(self, delivery: int) -> str:
        row = self._delivery(delivery, "cancelled", *queue.UNSENT)
        text = self._move(row, "cancelled", "is cancelled", state=State.CANCELLED)
        kind = self.router.kinds.get(row.kind)
        originals = queue.originals(self.tx, row.message)
        never_left = all(r.state == State.CANCELLED and not r.may_have_left for r in originals)
        if kind and kind.withdrawn and never_left:
            kind.withdrawn(self.tx, row.message)
        return text

    def route(self, message: int) -> str:
        """Queues a document that had no route when it was issued."""
        row = self._message(message)
        if row.document is None or queue.of_message(self.tx, message):
            raise NotPossible(f"Message {message} is not a document that has gone nowhere.")
        if not (routes := self.router.routes.get(row.kind)):
            raise NotPossible(f"The settings still have no route for the kind {row.kind}.")
        retention.check_kept(self.tx, [message, *(row.encloses or ())])
        self.router.route(self.tx, Heading.load(self.tx, message))
        for new in queue.of_message(self.tx, message):
            self._keep_order(new)
            self._release(new)
        alerts.close(self.tx, alerts.NO_ROUTE, str(message))
        names = ", ".join(route.destination for route in routes)
        return self._note("routed", f"{row.outgoing_name} is routed to {names}.", message)

    def approve_file(self, message: int) -> str:
        row = self._message(message)
        if not row.needs_approval:
            raise NotPossible(f"Message {message} is not a file that is held for approval.")
        self._note("approved", f"{row.name} is approved.", message)
        file = self.judge.examine_stored(self.tx, message, row.name)
        verdicts = self.judge.judge(self.tx, {message: file}, approved=message)
        return "\n".join(verdict.text for verdict in verdicts.values())

    def reject_file(self, message: int) -> str:
        row = self._message(message)
        if row.state != MessageState.WAITING:
            raise NotPossible(f"Message {message} is {row.state}, not a file that waits.")
        reason = printable(f"{row.name} is rejected by {self.tx.actor}: {self.reason}")
        values = {"state": MessageState.REJECTED, "reason": reason, "needs_approval": False}
        self.tx.change(messages, message, **values)
        return self._note("rejected", f"{row.name} is rejected.", message)

    def dismiss(self, alert: int) -> str:
        table = schema.alerts
        row = self.tx.execute(select(table).where(table.c.id == alert)).first()
        if row is None or row.closed:
            raise NotPossible(f"There is no open alert {alert}.")
        if not row.dismissible:
            raise NotPossible(f"Alert {alert} closes by itself when its cause is gone: {row.text}")
        alerts.close(self.tx, row.code, row.subject, f"it is dismissed. Reason: {self.reason}")
        return f"Alert {alert} is dismissed."

    def waive(self, obligation: int) -> str:
        obligations.waive(self.tx, self._obligation(obligation), f"Reason: {self.reason}")
        return f"Obligation {obligation} is waived."

    def extend(self, obligation: int, until: datetime) -> str:
        row = self._obligation(obligation)
        if row.form == Form.MILESTONE:
            raise NotPossible(f"Obligation {obligation} is set by its procedure's own commands.")
        if until <= row.due:
            raise NotPossible(f"Obligation {obligation} is due by {local_text(row.due)} already.")
        obligations.move(self.tx, row, until, f"Reason: {self.reason}")
        return f"Obligation {obligation} is now due by {local_text(until)}."

    def tick_off(self, obligation: int) -> str:
        row = self._obligation(obligation)
        if row.form != Form.TASK:
            raise NotPossible(f"Obligation {obligation} is no task: a document meets it.")
        self.tx.log("task-done", f"Done: {obligations.what(row)}. Reason: {self.reason}")
        obligations.close_as_met(self.tx, row, self.tx.now, None)
        return f"Task {obligation} is done."

    def _obligation(self, obligation: int) -> Row[Any]:
        if (row := obligations.open_by_id(self.tx, obligation)) is None:
            raise NotPossible(f"There is no open obligation {obligation}.")
        return row

    def _delivery(self, delivery: int, verb: str, *states: State) -> Delivery:
        row = self.tx.execute(queue.DELIVERIES.where(deliveries.c.id == delivery)).first()
        if row is None:
            raise NotPossible(f"There is no delivery {delivery}.")
        if row.state not in states:
            raise NotPossible(
                f"Delivery {delivery} is {row.state}. Only one that is {' or '.join(states)} "
                f"can be {verb}."
            )
        return row

    def _message(self, message: int) -> Row[Any]:
        row = self.tx.execute(select(messages).where(messages.c.id == message)).first()
        if row is None:
            raise NotPossible(f"There is no message {message}.")
        return row

    def _release(self, row: Delivery) -> None:
        retention.check_kept(self.tx, [row.message, *(row.encloses or ())])
        kind = self.router.kinds.get(row.kind)
        if kind and kind.releasing and not row.is_copy:
            kind.releasing(self.tx, row.message)

    def _no_other_sending(self, row: Delivery) -> None:
        for other in queue.of_message(self.tx, row.message):
            if other.destination != row.destination or other.id == row.id:
                continue
            if other.state in queue.UNDER_WAY:
                raise NotPossible(f"Delivery {other.id} is already sending {row.name} again.")
            if other.id > row.id and other.state in (State.DELIVERED, State.UNCERTAIN):
                raise NotPossible(f"{row.name} has been sent since, as delivery {other.id}.")

    def _keep_order(self, row: Delivery) -> None:
        overtaken = select(deliveries.c.id).where(deliveries.c.id == row.id, queue.OVERTAKEN)
        if self.tx.execute(overtaken).first():
            raise NotPossible(
                f"A later version of {row.name} has gone to {row.destination}, "
                "so this one must not follow it."
            )

    def _move(self, row: Delivery, action: str, what: str, **values: Any) -> str:
        self.tx.change(deliveries, row.id, changed=self.tx.now, **values)
        return self._log(row, action, what)

    def _log(self, row: Delivery, action: str, what: str) -> str:
        queue.record(self.tx, row, action, f"{what}. Reason: {self.reason}")
        return f"Delivery {row.id} of {row.name} to {row.destination} {what}."

    def _note(self, action: str, text: str, message: int) -> str:
        self.tx.log(action, f"{text} Reason: {self.reason}", message=message)
        return text
