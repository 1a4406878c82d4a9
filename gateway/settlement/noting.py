"""Issues a day's notes, in lei and in euros, and sets what each participant is due (6.6 to 6.8)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

from sqlalchemy import Select, select, update

from gateway.calendar import day_bounds, romanian_date
from gateway.engine import alerts, obligations
from gateway.engine.documents import Document, identity_of
from gateway.engine.names import file_name
from gateway.engine.obligations import Obligation
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.invoices import Treatment
from gateway.formats.notes import KIND, NoteLine, Sum, Turnover, write_note
from gateway.formats.parties import Participant
from gateway.formats.trades import Trade
from gateway.parties import register
from gateway.parties.desk import Desk
from gateway.payments.book import ZERO, PaymentState, PaymentType, payments
from gateway.settlement import periods, valuation
from gateway.settlement.ledger import Ledger
from gateway.settlement.settings import VatPeriod
from gateway.settlement.tables import DayState, days, notes
from gateway.settlement.timetable import Timetable

SEND_DEBITS = "send the day's debits"
_SEND_NOTES = "send the day's notes"


@dataclass(frozen=True)
class _Note:
    participant: Participant
    in_lei: Sequence[NoteLine] = ()
    in_euros: Sequence[NoteLine] = ()
    last_hour: Turnover = Turnover()  # noqa: RUF009
    on_energy: Treatment = Treatment.STANDARD
    on_service: Treatment = Treatment.STANDARD


@dataclass(frozen=True)
class Noting:
    desk: Desk
    timetable: Timetable
    ledger: Ledger

    def owe_notes(self, tx: Transaction, day: date, version: int, earlier: Record | None) -> None:
        """The procedure gives notes no deadline, but the debits cannot go without them."""
        if earlier and not earlier.noted:
            obligations.drop(tx, _SEND_NOTES, f"{day} {earlier.version}", "The day is corrected.")
        if earlier:
            obligations.drop(tx, SEND_DEBITS, f"{day} {earlier.version}", "The day is corrected.")
        obligations.ensure(tx, self._notes_owed(tx, day, version))

    def issue(
        self,
        tx: Transaction,
        row: Record,
        trades: Sequence[Trade],
        period: VatPeriod | None,
        rate: Record | None,
    ) -> None:
        """Whoever had a note under an earlier version gets one, if only an empty one."""
        day, version = row.day, row.version
        tx.change(days, row.id, state=DayState.NOTED, noted=tx.now, unbilled=True)
        same_day = notes.c.day == day
        before = {
            n.participant: n for n in tx.execute(select(notes).where(same_day)) if n.is_current
        }
        made = {code: _Note(register.nearest_participant(tx, code, day)) for code in before}
        if period:
            made |= _valued(tx, day, trades, period, Decimal(rate.lei) if rate else None)
        if not made:
            return obligations.drop(tx, _SEND_NOTES, f"{day} {version}", "It has no trades.")
        if rate:
            self._note_rate(tx, row, rate)
        tx.execute(update(notes).where(same_day).values(is_current=False))

        owed = obligations.ensure(tx, self._notes_owed(tx, day, version))
        files = [doc for code in sorted(made) for doc in self._documents(made[code], day, version)]
        issued = iter(self.desk.router.issue(tx, files, cause=row.message, obligation=owed))
        sent = {code: [next(issued), next(issued)] for code in sorted(made)}
        turnovers = {code: valuation.turnover_of(made[code].in_lei) for code in sent}
        for code, turnover in turnovers.items():
            _store(tx, row, made[code], turnover, period, sent[code][0])
        nets = {code: turnover.net for code, turnover in turnovers.items()}
        terms = {"day": day, "version": version, "origin": row.message}
        planned = self.ledger.owe(tx, periods.of_day(day), nets, **terms)
        if any(payment and payment.type == PaymentType.DEBIT for payment in planned.values()):
            obligations.ensure(tx, self._debits_owed(tx, day, version))

        letters = self.ledger.letters
        for code, turnover in turnovers.items():
            if register.nearest_participant(tx, code, romanian_date(tx.now)).mail_notes:
                letters.notes(tx, code, day, version, sent[code])
            old = before.get(code)
            if before and (old is None or old.turnover != turnover):
                change = (old.net_ron if old else ZERO), turnover.net
                letters.correction(tx, code, row, change, planned[code])
        return _check_balance(tx, row, Turnover.of(turnovers.values()))

    def _documents(self, note: _Note, day: date, version: int) -> list[Document]:
        code, name, operator = note.participant.code, note.participant.name, self.desk.operator
        stem, found = file_name(KIND, day, code, version).removesuffix(".xml"), []
        for currency, lines in ("RON", note.in_lei), ("EUR", note.in_euros):
            content = write_note(operator.short_name, name, day, currency, lines)
            title = f"the settlement note of {code} for {day}, in {currency}"
            identity = identity_of(KIND, f"{day} {code} {currency}", version, title, content)
            found.append(Document(identity, f"{stem}_{currency}.csv", content, day, code))
        return found

    def _notes_owed(self, tx: Transaction, day: date, version: int) -> Obligation:
        earlier = select(notes.c.id).where(notes.c.day == day, notes.c.version < version)
        text, due = f"the intraday notes of {day}, version {version},", self._due(tx, day, earlier)
        return Obligation(_SEND_NOTES, f"{day} {version}", text, "participants", due)

    def _debits_owed(self, tx: Transaction, day: date, version: int) -> Obligation:
        """Until a debit of the day has gone, a correction does not put its deadline off."""
        gone = select(payments.c.id).where(
            payments.c.period == periods.of_day(day),
            payments.c.type == PaymentType.DEBIT,
            payments.c.state.not_in([PaymentState.WAITING, PaymentState.CANCELLED]),
        )
        text, due = f"the intraday debits of {day}, version {version},", self._due(tx, day, gone)
        return Obligation(SEND_DEBITS, f"{day} {version}", text, "the bank", due)

    def _due(self, tx: Transaction, day: date, earlier: Select[int]) -> datetime:
        if tx.execute(earlier.limit(1)).first():
            return self.timetable.correction_by(day, romanian_date(tx.now))
        return self.timetable.debits_by(day)

    def _note_rate(self, tx: Transaction, row: Record, rate: Record) -> None:
        tx.change(days, row.id, rate=rate.lei)
        text = f"Prices of {row.day} are put into lei at {rate.lei}, BNR's rate of {rate.day}."
        tx.log("noted", text, message=row.message)
        if rate.day < (latest := self.timetable.calendar.previous_banking_day(row.day)):
            text += f" That of {latest} has not come. If it differs, load it, and correct the day."
            alerts.report(tx, alerts.Alert("rate-old", f"{row.day} {row.version}", text))


def _valued(
    tx: Transaction, day: date, trades: Sequence[Trade], period: VatPeriod, rate: Decimal | None
) -> dict[str, _Note]:
    by_participant, made = defaultdict(list), {}
    for trade in trades:
        by_participant[trade.participant].append(trade)
    romanian_midnight = day_bounds(day)[1] - timedelta(hours=1)
    for code, its in by_participant.items():
        participant = register.nearest_participant(tx, code, day)
        vat = valuation.vat_of(participant.vat_status, period)
        in_lei = [valuation.valued(t, valuation.price_in_lei(t, rate), vat) for t in its]
        in_euros = [valuation.valued(t, t.price_eur, vat) for t in its]
        last_hour = valuation.delivered_from(romanian_midnight, its, in_lei, vat)
        made[code] = _Note(participant, in_lei, in_euros, last_hour, vat.on_energy, vat.on_service)
    return made


def _store(
    tx: Transaction,
    row: Record,
    note: _Note,
    turnover: Turnover,
    period: VatPeriod | None,
    message: int,
) -> None:
    tx.insert(
        notes,
        day=row.day,
        participant=note.participant.code,
        version=row.version,
        is_current=True,
        message=message,
        net_ron=turnover.net,
        net_eur=Sum.of(line.sum for line in note.in_euros).total,
        turnover=turnover,
        last_hour=note.last_hour,
        vat_rate=str(period.rate if period else 0),
        on_energy=note.on_energy,
        on_service=note.on_service,
    )


def _check_balance(tx: Transaction, row: Record, total: Turnover) -> None:
    """The TSO settles cross-border trades as a participant (4.19), so the two sides are equal."""
    sold = total.sales.energy + total.our_service.energy
    bought = -total.purchases.energy - total.its_service.energy
    findings = [f"{sold} MWh were sold and {bought} bought"] if sold != bought else []
    if total.net > 0:
        findings.append(f"its orders exceed its debits by {total.net} RON")
    if findings:
        text = f"On {row.day}, version {row.version}, {', and '.join(findings)}. The day goes on."
        alerts.report(tx, alerts.Alert("day-unbalanced", f"{row.day} {row.version}", text))
