"""Who may bid: registration, suspension, withdrawal and exclusion (allocation rules, 3)."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date, datetime

from sqlalchemy import select

from gateway.calendar import CET, DAY, BankingCalendar, at, market_date
from gateway.capacity.office import Letter, Office, is_member, is_participant, market_day
from gateway.capacity.settings import CapacitySettings
from gateway.capacity.tables import Ban, bans, registrations
from gateway.engine import obligations
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case, Duplicate, MustWait
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.capacity.registrations import Registration
from gateway.parties import register

_WORDS = {
    Ban.SUSPENSION: ("suspendată", "suspended"),
    Ban.WITHDRAWAL: ("retrasă", "withdrawn"),
    Ban.EXCLUSION: ("exclusă", "excluded"),
}


@dataclass(frozen=True)
class Standing:
    """The methods that staff call return a sentence on what they did."""

    settings: CapacitySettings
    calendar: BankingCalendar
    office: Office

    def obstacle(
        self, tx: Transaction, code: str, delivery_day: date, *, when: datetime
    ) -> str | None:
        """Why it may not bid for that day, at that moment."""
        if not is_member(tx, code, delivery_day):
            return f"{code} is not registered for the capacity market on {delivery_day}"
        if self.settings.registration_required and not _registration(tx, code):
            return f"the registration form of {code} has not been received"
        day = market_date(when)
        for ban in _unexpired(tx, code, day):
            if ban.starts <= day:
                return f"{code} is {_WORDS[ban.type][1]} since {ban.starts} ({ban.reason})"
        return None

    def accept_registrations(self, case: Case, rows: Sequence[Registration]) -> str:
        tx = case.tx
        if unknown := [row.participant for row in rows if not is_participant(tx, row.participant)]:
            raise MustWait(f"the register has no participant {', '.join(unknown)}")
        if not (news := [row.participant for row in rows if self._register(case, row)]):
            raise Duplicate("all its rows are known, or later ones in their place")
        return f"it registers {', '.join(news)} for the capacity auction"

    def suspend(self, tx: Transaction, code: str, starts: date | None, reason: str) -> str:
        return self._ban_by_staff(tx, code, Ban.SUSPENSION, starts, reason)

    def withdraw(self, tx: Transaction, code: str, starts: date | None, reason: str) -> str:
        return self._ban_by_staff(tx, code, Ban.WITHDRAWAL, starts, reason)

    def remedy(self, tx: Transaction, code: str, remedied: date | None, reason: str) -> str:
        """A suspension ends on the fifth working day after its cause is remedied (3.2.3)."""
        today, suspension = market_day(tx), _endless(tx, code, Ban.SUSPENSION)
        if suspension is None:
            raise NotPossible(f"{code} has no suspension that awaits a remedy.")
        if (remedied := remedied or today) > today:
            raise NotPossible(f"{remedied} has not come yet.")
        ends = self.calendar.banking_days_after(remedied, self.settings.suspension_days)
        due = at(ends - DAY, self.settings.suspension_notice_by, CET)
        text = "the notice that its suspension ends,"
        owed = Obligation("announce the end of a suspension", str(suspension.id), text, code, due)
        return self.end(tx, suspension, ends, reason, obligations.ensure(tx, owed))

    def readmit(self, tx: Transaction, code: str, reason: str) -> str:
        """Lifts at once whatever bars it, such as a ban that was a mistake."""
        if not (found := _unexpired(tx, code)):
            raise NotPossible(f"Nothing bars {code} from bidding.")
        return " ".join(self.end(tx, ban, market_day(tx), reason) for ban in found)

    def ban(
        self,
        tx: Transaction,
        code: str,
        ban: Ban,
        starts: date,
        reason: str,
        *,
        ends: date | None = None,
        invoice: int | None = None,
    ) -> str:
        """The notice gives the reason and the day from which it holds (3.2.2, 3.2.5)."""
        row = {"type": ban, "reason": reason, "starts": starts, "ends": ends, "invoice": invoice}
        tx.insert(bans, participant=code, **row)
        romanian, english = _WORDS[ban]
        text = f"{code} is {english} from the capacity auctions, from {starts}."
        tx.log(f"capacity-{english}", f"{text} Reason: {reason}", party=code)
        details = [f"Motiv / Reason: {reason}"]
        if ends:
            details.append(
                f"Până la plată, cel târziu până la / Until payment, at most until: {ends}"
            )
        notice = Letter(
            f"the notice of {ban} from the capacity auctions",
            f"Participarea la licitațiile de capacitate este {romanian} de la {starts}.",
            text,
            details,
        )
        self.office.notify(tx, code, notice)
        return text

    def end(
        self, tx: Transaction, ban: Record, ends: date, reason: str, obligation: int | None = None
    ) -> str:
        tx.change(bans, ban.id, ends=ends)
        text = f"The {ban.type} of {ban.participant} from the capacity auctions ends on {ends}."
        tx.log("capacity-readmitted", f"{text} Reason: {reason}", party=ban.participant)
        romanian = f"Restricția de participare impusă de la {ban.starts} încetează la {ends}."
        notice = Letter(f"the end of the {ban.type} from the capacity auctions", romanian, text)
        self.office.notify(tx, ban.participant, notice, obligation=obligation)
        return text

    def end_exclusion(self, tx: Transaction, invoice: Record) -> None:
        for ban in _unexpired(tx, invoice.participant):
            if ban.invoice == invoice.id:
                self.end(tx, ban, market_day(tx), f"the invoice {invoice.number} is paid")

    def _ban_by_staff(
        self, tx: Transaction, code: str, ban: Ban, starts: date | None, reason: str
    ) -> str:
        register.require_participant(tx, code)
        if _endless(tx, code, ban):
            raise NotPossible(f"{code} is {_WORDS[ban][1]} already.")
        if (starts := starts or market_day(tx)) < market_day(tx):
            raise NotPossible(f"{starts} is past, and a {ban} cannot reach back.")
        return self.ban(tx, code, ban, starts, reason)

    def _register(self, case: Case, row: Registration) -> bool:
        """Returns whether it is news. A file that has waited never undoes a later one."""
        tx, columns = case.tx, asdict(row)
        del columns["place"]
        if (known := _registration(tx, row.participant)) is None:
            tx.insert(registrations, message=case.message, **columns)
        elif known.message < case.message:
            # Also a row that is only repeated, which is then later than a file that waits.
            tx.change(registrations, known.id, message=case.message, **columns)
        if known and (known.message >= case.message or columns.items() <= known._asdict().items()):
            return False
        text = f"The registration of {row.participant} for the capacity auctions is recorded."
        tx.log("capacity-registered", text, message=case.message, party=row.participant)
        notice = Letter(
            "the registration for the capacity auctions",
            "Am înregistrat datele dumneavoastră pentru licitațiile de capacitate.",
            text,
            [f"{name}: {value}" for name, value in columns.items() if value],
        )
        self.office.notify(tx, row.participant, notice, case.message)
        return True


def _registration(tx: Transaction, code: str) -> Record | None:
    return tx.execute(select(registrations).where(registrations.c.participant == code)).first()


def _unexpired(tx: Transaction, code: str, day: date | None = None) -> Sequence[Record]:
    lasts = bans.c.ends.is_(None) | (bans.c.ends > (day or market_day(tx)))
    query = select(bans).where(bans.c.participant == code, lasts)
    return tx.execute(query.order_by(bans.c.id)).all()


def _endless(tx: Transaction, code: str, ban: Ban) -> Record | None:
    return next((row for row in _unexpired(tx, code) if (row.type, row.ends) == (ban, None)), None)
