"""Takes both sides' schedules, and holds them to the rights that they quote (4.6, 4.7)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sqlalchemy import delete, select

from gateway.calendar import local_text
from gateway.capacity import auctions, tables
from gateway.capacity.auctioneer import Auctioneer, hourly
from gateway.capacity.auctions import Auction, grouped
from gateway.capacity.office import Letter, Office
from gateway.capacity.tables import AuctionState, Side
from gateway.engine import alerts, documents
from gateway.engine.documents import Identity
from gateway.engine.procedure import Case
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.capacity.nominations import NOMINATIONS, Exchange, Nomination
from gateway.formats.problems import Problem, Rejected
from gateway.parties import register

IN_PART = "nomination-in-part"


@dataclass(frozen=True)
class _Use:
    """An exchange, with the rights under its CAI and their auction."""

    exchange: Exchange
    rights: Sequence[Record]
    auction: Auction

    @property
    def megawatts(self) -> list[int]:
        return [self.exchange.megawatts[hour - 1] for hour in self.auction.session.hours]

    @property
    def flow(self) -> tuple[str, str, str]:
        return self.exchange.cai, self.exchange.out_party, self.exchange.in_party


@dataclass(frozen=True)
class Nominating:
    auctioneer: Auctioneer
    office: Office

    def accept(self, case: Case, file: Nomination) -> str:
        tx, side = case.tx, self._side(file)
        party = self._sender(case, file)
        title = f"the nomination {file.id} of {file.sender}"
        key = f"{side} {file.sender} {file.day} {file.id}"
        identity = Identity(NOMINATIONS.kind, key, file.version, file.fingerprint, title)
        documents.unseen(tx, {identity: None}, "nomination")
        # Files are judged before the duties run, and the rights may be due just now.
        self.auctioneer.clear_capacity_auctions(tx)
        uses, problems = _uses(tx, file, side)
        taken = []
        for auction, own in grouped(uses, lambda use: use.auction).items():
            if closed := _closed(tx, auction, side):
                if not _repeats(_replaced(tx, file, side, auction, own), own):
                    problems.append(Problem(closed))
            else:
                self._enter(case, file, party, auction, own)
                taken.append(auction.session)
        # EMS's file covers every holder and session, so what is sound in it must still count.
        if file.faults or (problems and (side == Side.ROMANIA or not taken)):
            raise Rejected(*file.faults, *problems)
        if problems:
            causes = "; ".join(map(str, problems))
            text = f"Part of EMS's nomination {file.id} is left out: {causes}."
            alerts.report(tx, alerts.Alert(IN_PART, f"{file.id} {file.version}", text))
        documents.record(tx, identity, case.message)
        if party:
            self.office.receipt(tx, party, _receipt(file, uses), case.message)
        sessions = ", ".join(map(str, taken)) or "no session that is still open"
        return f"it is {title}, version {file.version}, for {sessions}"

    def refuse(self, case: Case, file: Nomination, reason: str) -> None:
        if self._side(file) == Side.ROMANIA and (party := _party(case, file)):
            refusal = Letter(
                f"the refusal of the nomination in message {case.message}",
                f"Graficul de schimb {file.id}, versiunea {file.version}, este respins.",
                f"The nomination {file.id}, version {file.version}, is rejected.",
                [reason],
            )
            self.office.receipt(case.tx, party, refusal, case.message)

    def _side(self, file: Nomination) -> Side:
        ems = self.auctioneer.timetable.settings.serbian_tso
        return Side.SERBIA if ems in (file.sender, file.receiver) else Side.ROMANIA

    def _sender(self, case: Case, file: Nomination) -> str | None:
        """None for the Serbian side, which no party may speak for: it would match itself."""
        if self._side(file) == Side.SERBIA:
            if case.parties:
                raise Rejected(Problem("the Serbian side's schedules are taken only from EMS"))
            return None
        if party := _party(case, file):
            return party
        known = " or ".join(sorted(case.parties)) or "a participant or BRP"
        raise Rejected(Problem(f"its sender, {file.sender}, is not the EIC of {known}"))

    def _enter(
        self,
        case: Case,
        file: Nomination,
        party: str | None,
        auction: Auction,
        uses: Sequence[_Use],
    ) -> None:
        tx, side, table = case.tx, self._side(file), tables.schedules
        replaced = _replaced(tx, file, side, auction, uses)
        tx.execute(delete(table).where(table.c.id.in_([row.id for row in replaced])))
        for use in uses:
            each = use.exchange
            tx.insert(
                table,
                auction=auction.id,
                side=side,
                sender=file.sender,
                party=party,
                document=file.id,
                version=file.version,
                series=each.id,
                series_version=each.version,
                cai=each.cai,
                direction=each.direction,
                out_party=each.out_party,
                in_party=each.in_party,
                megawatts=use.megawatts,
                message=case.message,
            )
        # One holder's excess must not cost the others their counterparts in EMS's file.
        if side == Side.ROMANIA and (excess := list(_excess(tx, auction, file.sender, uses))):
            raise Rejected(*excess)
        if auction.state == AuctionState.CONFIRMED:
            self.auctioneer.confirm(tx, auction, case.message)


def _replaced(
    tx: Transaction, file: Nomination, side: Side, auction: Auction, uses: Sequence[_Use]
) -> list[Record]:
    """That side's schedules for the same flows, and those of the document's earlier version."""
    flows = {use.flow for use in uses}
    return [
        row
        for row in auction.schedules(tx)
        if row.side == side
        if _flow(row) in flows or (row.sender, row.document) == (file.sender, file.id)
    ]


def _repeats(rows: Sequence[Record], uses: Sequence[_Use]) -> bool:
    """A day's schedule grows by sessions, and gives the past ones as sent or as confirmed."""
    sent = {_flow(row): row.megawatts for row in rows}
    confirmed = {_flow(row): row.confirmed or row.megawatts for row in rows}
    return _used({use.flow: use.megawatts for use in uses}) in (_used(sent), _used(confirmed))


def _flow(row: Record) -> tuple[str, str, str]:
    return row.cai, row.out_party, row.in_party


def _used(flows: dict[tuple[str, str, str], list[int]]) -> dict[tuple[str, str, str], list[int]]:
    return {flow: megawatts for flow, megawatts in flows.items() if any(megawatts)}


def _party(case: Case, file: Nomination) -> str | None:
    """The participant or BRP that has the sender's EIC, among those that may have sent the file."""
    for table in register.participants, register.brps:
        for code in sorted(case.parties or register.history(case.tx, table)):
            state = register.state_on(case.tx, table, code, file.day)
            if state and state["eic"] == file.sender:
                return code
    return None


def _eics(tx: Transaction, code: str, file: Nomination) -> set[str]:
    """A participant's own, and that of the BRP which schedules for it."""
    participant = register.nearest_participant(tx, code, file.day)
    brp = register.brp_on(tx, participant.brp, file.day)
    return {participant.eic, brp.eic} if brp else {participant.eic}


def _uses(tx: Transaction, file: Nomination, side: Side) -> tuple[list[_Use], list[Problem]]:
    """The sound series, and what is wrong with the others."""
    uses: dict[tuple[str, str, str], _Use] = {}
    problems = list(file.series_faults)
    for each in file.exchanges:
        rights = tx.execute(select(tables.rights).where(tables.rights.c.cai == each.cai)).all()
        if rights:
            (auction,) = auctions.load(tx, tables.auctions.c.id == rights[0].auction)
            use = _Use(each, rights, auction)
            faults = list(_faults(tx, file, side, use))
            if use.flow in uses:
                faults.append("another series has the same CAI and parties")
            if not faults:
                uses[use.flow] = use
        else:
            faults = [f"no rights are allocated under the CAI {each.cai}"]
        problems += (Problem(f"series {each.id}: {cause}", each.place) for cause in faults)
    return list(uses.values()), problems


def _faults(tx: Transaction, file: Nomination, side: Side, use: _Use) -> Iterator[str]:
    each, right, session = use.exchange, use.rights[0], use.auction.session
    if (file.day, each.direction) != (session.day, right.direction):
        yield f"the CAI {each.cai} is for {session}, {right.direction}"
        return
    if sum(each.megawatts) != sum(use.megawatts):
        yield f"it has MW outside {session}, to which its CAI belongs"
    holder = _eics(tx, right.participant, file)
    if holder.isdisjoint((each.out_party, each.in_party)):
        yield "neither party holds the CAI or is its holder's BRP, and rights cannot be transferred"
    elif side == Side.ROMANIA and file.sender not in {each.romanian_party, *holder}:
        yield f"{file.sender} is not its party in Romania, nor the holder or the holder's BRP"


def _closed(tx: Transaction, auction: Auction, side: Side) -> str | None:
    if auction.state == AuctionState.CANCELLED:
        return f"{auction.session} is cancelled"
    gates = auction.gates
    until = gates.schedules_until if side == Side.ROMANIA else gates.cut_off
    if tx.now > until:
        return f"late: schedules for {auction.session} were due by {local_text(until)}"
    return None


def _excess(
    tx: Transaction, auction: Auction, sender: str, uses: Sequence[_Use]
) -> Iterator[Problem]:
    """Only the sender's own schedules count here, lest a stranger's use up the holder's rights."""
    rows = [r for r in auction.schedules(tx) if (r.side, r.sender) == (Side.ROMANIA, sender)]
    for cai, use in {use.exchange.cai: use for use in uses}.items():
        _, held = hourly(auction.session, use.rights)
        for index, hour in enumerate(auction.session.hours):
            if (asked := sum(r.megawatts[index] for r in rows if r.cai == cai)) > held[index]:
                cause = f"{asked} MW in hour {hour} exceed the {held[index]} MW held under {cai}"
                yield Problem(cause, use.exchange.place)


def _receipt(file: Nomination, uses: Sequence[_Use]) -> Letter:
    return Letter(
        f"the receipt for the nomination {file.id}",
        f"Am primit graficul de schimb {file.id}, versiunea {file.version}. "
        "El devine ferm prin raportul de confirmare.",
        f"We have received the nomination {file.id}, version {file.version}. "
        "The confirmation report will make it firm.",
        [
            f"{use.exchange.id}: {', '.join(use.flow)}: {', '.join(map(str, use.megawatts))} MW"
            for use in uses
        ],
    )
