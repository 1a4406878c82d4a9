"""What the bank's word does to a payment.

Returned outranks settled, which outranks refused, which outranks accepted. So the bank's files
give the same states in whatever order they come. Only a provisional refusal ranks below accepted.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from gateway.engine import alerts
from gateway.engine.transaction import Transaction
from gateway.formats.bank import reason_in_words
from gateway.payments import book
from gateway.payments.book import Payment, PaymentType
from gateway.payments.book import PaymentState as State
from gateway.payments.silence import some_of
from gateway.resources import Resources

SEEN_BEFORE = {"DU01", "DU02", "DU03", "DU04", "DU05", "DUPL", "AM05"}

_FAILED, _DOUBTFUL = "payment-refused", "payment-doubtful"
_ADVICE = {
    _FAILED: "Mend the cause, then run `gateway bank reissue REFERENCE --reason WHY`.",
    _DOUBTFUL: "Ask the bank.",
}


@dataclass
class Outcomes:
    """Changes payments for one message, which the caller then saves, and gathers its alerts."""

    tx: Transaction
    message: int | None
    resources: Resources
    _findings: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def accept(self, payment: Payment) -> None:
        is_lifted = payment.state == State.REFUSED and payment.provisional
        if payment.state == State.CANCELLED:
            self.doubt(payment, "was cancelled here, and the bank has accepted it")
        elif is_lifted and (later := book.having(self.tx, "follows", [payment.id])):
            self.doubt(
                payment, f"is accepted after all, and so is paid twice with {later[0].title}"
            )
        if payment.state in (State.ISSUED, State.CANCELLED) or is_lifted:
            payment.reason, payment.provisional = None, False
            book.mark(self.tx, payment, State.ACCEPTED, " by the bank", self.message)

    def refuse(
        self, payment: Payment, reason: str | None, text: str = "", *, provisional: bool = False
    ) -> None:
        """A `provisional` refusal may be meant for another copy, or for other payments."""
        if provisional and payment.state not in (State.ISSUED, State.CANCELLED):
            return
        if payment.state in (*book.LIVE, State.CANCELLED) or (
            payment.state == State.REFUSED and payment.provisional
        ):
            payment.provisional = provisional
            self._fail(payment, State.REFUSED, reason, text)
        elif payment.state == State.SETTLED:
            self.doubt(payment, f"is booked, and also refused ({self._words(reason)})")
        elif payment.state in (State.REFUSED, State.RETURNED):
            self._learn(payment, reason)

    def send_back(self, payment: Payment, reason: str | None) -> None:
        if payment.state == State.RETURNED:
            self._learn(payment, reason)
        else:
            earlier = None if payment.provisional else payment.reason
            self._fail(payment, State.RETURNED, reason or earlier)

    def settle(self, payment: Payment, amount: Decimal, day: date, how: str) -> None:
        is_unexpected = payment.state in (State.REFUSED, State.CANCELLED, State.WAITING)
        if is_unexpected and payment.type != PaymentType.TRANSFER:
            self.doubt(payment, f"was {payment.state} here, and is booked")
        if payment.state == State.REFUSED:
            payment.reason = None
        book.settle(self.tx, payment, amount, day, how, self.message)

    def doubt(self, payment: Payment, what: str) -> None:
        self._findings[_DOUBTFUL].append(f"{payment.title} {what}")

    def report(self) -> None:
        for code, findings in self._findings.items():
            text = f"{book.sentence(some_of(findings))}. {_ADVICE[code]}"
            alerts.report(self.tx, alerts.Alert(code, f"{self.message} {findings[0]}", text))

    def _fail(self, payment: Payment, state: State, reason: str | None, text: str = "") -> None:
        payment.reason = reason
        why = f" ({self._words(reason)}{f'; {text}' if text else ''})"
        book.mark(self.tx, payment, state, why, self.message)
        if payment.period is None:
            self._findings[_FAILED].append(f"{payment.title} is {state}{why}")
        if reason in SEEN_BEFORE:
            self.doubt(payment, "is refused as a repeat, so the bank may have an earlier copy")

    def _learn(self, payment: Payment, reason: str | None) -> None:
        """A statement may show a return without the reason, which then follows by itself."""
        if reason and reason not in SEEN_BEFORE and payment.reason in (None, *SEEN_BEFORE):
            payment.reason, payment.news = reason, payment.period is not None
            text = f"The bank's reason for {payment.title} is {self._words(reason)}."
            self.tx.log("noted", text, message=self.message, party=payment.participant)

    def _words(self, reason: str | None) -> str:
        return reason_in_words(reason, self.resources)
