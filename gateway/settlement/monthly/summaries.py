"""Issues the monthly summary of annex 3, again whenever its figures have changed."""

import hashlib
from dataclasses import dataclass, replace
from datetime import date

from gateway.calendar import last_of_month, romanian_date
from gateway.engine.documents import Document, identity_of
from gateway.engine.names import file_name
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats import pdf
from gateway.formats.month import Summary
from gateway.formats.notes import Sum
from gateway.formats.summary import KIND, write_xlsx
from gateway.parties import register
from gateway.parties.desk import Desk
from gateway.settlement.monthly.figures import Figures
from gateway.settlement.monthly.tables import bills


@dataclass(frozen=True)
class Summaries:
    desk: Desk

    def draft(self, tx: Transaction, month: date, code: str, figures: Figures) -> Summary:
        hours = figures.in_romanian_hours
        return Summary(
            self.desk.operator.name,
            code,
            register.nearest_participant(tx, code, last_of_month(month)).name,
            month,
            0,
            romanian_date(tx.now),
            figures.days,
            figures.vr1,
            figures.vr2,
            Sum.of([hours.sales, hours.our_service]),
            Sum.of([hours.purchases, hours.its_service]),
        )

    def issue(
        self, tx: Transaction, bill: Record, figures: Figures, obligation: int | None = None
    ) -> list[int]:
        """Returns the messages of the summary that now stands."""
        fingerprint = _fingerprint(figures)
        if fingerprint == bill.fingerprint:
            return list(bill.summary)
        code, last, version = bill.participant, last_of_month(bill.month), bill.version + 1
        summary = replace(self.draft(tx, bill.month, code, figures), version=version)
        title = f"the monthly summary of {code} for {bill.month:%Y-%m}"
        documents = [
            Document(
                identity_of(KIND, f"{bill.month:%Y-%m} {code} {suffix}", version, title, content),
                file_name(KIND, last, code, version, suffix),
                content,
                last,
                code,
            )
            for suffix, content in (
                ("pdf", pdf.monthly_summary(summary, self.desk.resources)),
                ("xlsx", write_xlsx(summary)),
            )
        ]
        cause = max((note.message for note in figures.notes), default=None)
        sent = self.desk.router.issue(tx, documents, cause=cause, obligation=obligation)
        tx.change(bills, bill.id, version=version, fingerprint=fingerprint, summary=sent)
        return sent


def _fingerprint(figures: Figures) -> str:
    amounts = [
        [day.day, *(f"{x:.3f}" for part in day.turnover for x in part), day.collected, day.paid_out]
        for day in figures.days
    ]
    amounts.append([f"{x:.3f}" for part in figures.in_romanian_hours for x in part])
    return hashlib.sha256(" ".join(str(x) for row in amounts for x in row).encode()).hexdigest()
