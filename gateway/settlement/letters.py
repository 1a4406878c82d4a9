"""The notices that participants get about their money. The texts are under mappings/."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from gateway.calendar import ROMANIA
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.parties.desk import Desk
from gateway.payments.book import ZERO, Payment, PaymentType
from gateway.settlement import periods
from gateway.settlement.timetable import Timetable

_NEXT = {
    PaymentType.DEBIT: ("Vă vom debita cu {} lei ({}).", "We will debit you {} RON ({})."),
    PaymentType.ORDER: ("Vă vom plăti {} lei ({}).", "We will pay you {} RON ({})."),
    PaymentType.TRANSFER: (
        "Vă rugăm să virați {} lei, cu referința {}.",
        "Please transfer {} RON, quoting {}.",
    ),
}
_NOTHING = "Nu urmează o nouă plată.", "No new payment follows."


@dataclass(frozen=True)
class Letters:
    desk: Desk
    timetable: Timetable

    def notes(
        self, tx: Transaction, participant: str, day: date, version: int, notes: list[int]
    ) -> None:
        """For a participant who has asked for its notes by mail (8.1)."""
        text = self.desk.text("notes.txt", day=day, version=version)
        title = f"the mail with the settlement notes of {day} (v{version})"
        key, enclosed = f"notes-{day}-v{version}", tuple(notes)
        self.desk.notify(tx, participant, key, title, text, cause=notes[0], encloses=enclosed)

    def correction(
        self,
        tx: Transaction,
        participant: str,
        day: Record,
        nets: tuple[Decimal, Decimal],
        planned: Payment | None,
    ) -> None:
        """Told the same day (6.16), with the old net and the new."""
        figures = {"day": day.day, "version": day.version, "old": nets[0], "new": nets[1]}
        text = self.desk.text("correction.txt", **figures, **_next_step(planned))
        key, title = f"correction-{day.day}-v{day.version}", f"the correction of {day.day}"
        self.desk.notify(tx, participant, key, title, text, cause=day.message)

    def difference(self, tx: Transaction, due: Record, planned: Payment) -> None:
        """More or less has moved than was due (6.16)."""
        romanian, english = periods.in_words(due.period)
        text = self.desk.text(
            "difference.txt", period_ro=romanian, period_en=english, **_next_step(planned)
        )
        key, title = f"difference-{planned.reference}", f"a difference for {english}"
        self.desk.notify(tx, due.participant, key, title, text, cause=due.origin)

    def refusal(self, tx: Transaction, debit: Payment, owed: Decimal, day: date) -> None:
        """What the participant must do to spare its guarantee (6.13.2)."""
        romanian, english = periods.in_words(debit.period or "")
        text = self.desk.text(
            "debit-refused.txt",
            reference=debit.reference,
            amount=debit.amount,
            owed=owed,
            period_ro=romanian,
            period_en=english,
            iban=self.desk.operator.iban,
            proof_by=f"{self.timetable.proof_by(day).astimezone(ROMANIA):%Y-%m-%d %H:%M}",
            call_on=self.timetable.calendar.next_banking_day(day),
        )
        key, title = f"refusal-{debit.reference}-{day}", f"the refusal of {debit.title}"
        self.desk.notify(tx, debit.participant or "", key, title, text, cause=debit.file)


def _next_step(planned: Payment | None) -> dict[str, str]:
    sentences = _NEXT[PaymentType(planned.type)] if planned else _NOTHING
    figures = (planned.amount, planned.reference) if planned else (ZERO, "")
    return {"next_ro": sentences[0].format(*figures), "next_en": sentences[1].format(*figures)}
