"""What a party is told about its contestations: receipts, decisions, refusals, and the marks."""

from dataclasses import dataclass, replace
from datetime import date

from gateway.calendar import local_text, romanian_date
from gateway.dayahead import tables
from gateway.dayahead.edition import confirmation_documents, revised
from gateway.dayahead.tables import ContestationState
from gateway.engine import documents
from gateway.engine.procedure import Case
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.confirmations import TRADE_CONFIRMATION, read_trade_confirmations
from gateway.formats.contestation import Contestation
from gateway.formats.disputes import Dispute, Information
from gateway.parties import register
from gateway.parties.desk import ANSWER, Desk, letter

BRP_ANSWER = "brp-answer"

_STATES = {
    ContestationState.OPEN: ("înregistrată", "registered"),
    ContestationState.ACCEPTED: ("acceptată", "accepted"),
    ContestationState.REJECTED: ("respinsă", "rejected"),
    ContestationState.LAPSED: ("nesoluționată", "unresolved"),
}


def marks(tx: Transaction, day: date) -> dict[str, dict[tuple[int, str], str]]:
    """By participant. Of several on one row, an open one shows, else the latest."""
    found: dict[str, dict[tuple[int, str], str]] = {}
    contestations = tables.contestations_of(tx, day)
    for each in sorted(contestations, key=lambda each: each.state == ContestationState.OPEN):
        if each.about == "confirmation":
            found.setdefault(each.party, {})[each.interval, each.side] = each.state
    return found


def confirmations_of(tx: Transaction, participant: str, day: date, version: int) -> list[Record]:
    """Its XML confirmations at this version: the first, then each revision."""
    return [
        row
        for row in tables.issued(tx, TRADE_CONFIRMATION, day)
        if (row.party, row.version) == (participant, version) and row.name.endswith(".xml")
    ]


@dataclass(frozen=True)
class Answers:
    desk: Desk

    def tell(self, tx: Transaction, contestation: Record, obligation: int | None = None) -> None:
        """The receipt of an open contestation, with the fields of 6.3.3, or the decision on it."""
        romanian, english = _STATES[contestation.state]
        fields = contestation._asdict() | {
            "registered": local_text(contestation.registered),
            "state": f"{romanian} / {english}",
            "answer": contestation.answer or "-",
        }
        document = letter(
            ANSWER if contestation.about == "confirmation" else BRP_ANSWER,
            f"{contestation.code}-{english}",
            f"the answer that contestation {contestation.code} is {english}",
            self.desk.text("contestation.txt", **fields),
            contestation.delivery_day,
            contestation.party,
        )
        self.desk.router.issue(tx, [document], cause=contestation.message, obligation=obligation)

    def restate(self, tx: Transaction, participant: str, day: date, cause: int) -> None:
        """Sends the confirmation again at the same version, with its contestations' states."""
        edition = tables.latest_edition(tx, day)
        assert edition is not None
        earlier = confirmations_of(tx, participant, day, edition.version)
        heading, name, rows = read_trade_confirmations(documents.payload(tx, earlier[0].id) or b"")
        heading, states = replace(heading, issued=tx.now), marks(tx, day)[participant]
        restated = confirmation_documents(heading, participant, name, rows, states)
        self.desk.router.issue(tx, [revised(d, len(earlier) + 1) for d in restated], cause=cause)

    def refuse(self, case: Case, document: object, reason: str) -> None:
        """Answers the party that sent a file or, for one that staff passed on, the party it names.

        The reasons quote the file, so they go to nobody if it could be from several parties.
        """
        tx, today = case.tx, romanian_date(case.tx.now)
        rows = document if isinstance(document, tuple) else ()
        named = {row.party for row in rows if isinstance(row, Contestation)}
        named |= {row.participant for row in rows if isinstance(row, Dispute | Information)}
        senders = case.parties & named or case.parties or named
        if len(senders) != 1:
            return
        (party,) = senders
        if register.participant_address(tx, party):
            kind = ANSWER
        elif register.brp_address(tx, party):
            kind = BRP_ANSWER
        else:
            return
        text = self.desk.text("refusal.txt", reason=reason, received=local_text(tx.now))
        title = f"the answer that message {case.message} is refused"
        refusal = letter(kind, f"{case.message}-refused", title, text, today, party)
        self.desk.router.issue(tx, [refusal], cause=case.message)
