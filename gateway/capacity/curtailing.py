"""Curtails rights before the cut-off, and confirmed schedules after it (annex 3)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from gateway.calendar import local_text
from gateway.capacity import auctions, matching, shares, tables
from gateway.capacity.auctioneer import Auctioneer
from gateway.capacity.auctions import Auction, grouped, held_mw
from gateway.capacity.invoicing import is_invoiced
from gateway.capacity.office import Letter, Office
from gateway.capacity.reports import Reports
from gateway.capacity.tables import AuctionState
from gateway.engine import alerts, documents
from gateway.engine.documents import Identity
from gateway.engine.procedure import Case
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.capacity.cim import Reason
from gateway.formats.capacity.curtailments import CURTAILMENTS, Curtailment
from gateway.formats.problems import Problem, Rejected

IN_PART = "curtailment-in-part"

_CAUSES = {"emergency": "situație de urgență", "force-majeure": "forță majoră"}


@dataclass(frozen=True)
class _Cut:
    """What one right loses."""

    right: Record
    before: int
    after: int

    def __str__(self) -> str:
        return f"{self.right.cai}, ora / hour {self.right.hour}: {self.before} → {self.after} MW"


@dataclass(frozen=True)
class Curtailing:
    auctioneer: Auctioneer
    office: Office

    def accept(self, case: Case, rows: Sequence[Curtailment]) -> str:
        """An hour that cannot be curtailed must not keep the others from it: this is urgent."""
        tx, timetable = case.tx, self.auctioneer.timetable
        news = documents.unseen(tx, {_identity(row): row for row in rows}, "figures").values()
        # Files are judged before the duties run, and it is their outcome that is curtailed.
        self.auctioneer.clear_capacity_auctions(tx)
        self.auctioneer.match_border_schedules(tx)
        lost, left_out = 0, list[Problem]()
        by_session = grouped(news, lambda r: timetable.session_of(r.day, r.hour))
        for session, own in by_session.items():
            assert session is not None
            auction = auctions.find(tx, session.day, session.number)
            if auction is None or auction.state in (AuctionState.OFFERED, AuctionState.CANCELLED):
                cause = f"{session} has no results; change its offer, or cancel it"
                left_out.append(Problem(cause, own[0].place))
            elif is_invoiced(tx, auction):
                left_out.append(Problem(f"late: {session} is invoiced already", own[0].place))
            else:
                lost += self._curtail(case, auction, own)
                for row in own:
                    documents.record(tx, _identity(row), case.message)
        if len(left_out) == len(by_session):
            raise Rejected(*left_out)
        if left_out:
            causes = "; ".join(map(str, left_out))
            text = f"Part of the curtailment in message {case.message} is left out: {causes}."
            alerts.report(tx, alerts.Alert(IN_PART, str(case.message), text))
        return f"it curtails {lost} MWh of intraday capacity"

    def _curtail(self, case: Case, auction: Auction, requests: Sequence[Curtailment]) -> int:
        tx, is_firm = case.tx, case.tx.now >= auction.gates.cut_off
        rights = grouped(auction.rights(tx), lambda row: (row.direction, row.hour))
        cuts = [
            cut
            for each in requests
            for cut in _cuts(each, rights.get((each.direction, each.hour), []), is_firm=is_firm)
        ]
        for cut in cuts:
            right, lost = cut.right, cut.before - cut.after
            scheduled = cut.after if is_firm else right.scheduled_mw
            tx.change(
                tables.rights,
                right.id,
                curtailed_mw=right.curtailed_mw + lost,
                scheduled_mw=scheduled,
            )
            text = f"Hour {right.hour} of {right.cai} is cut from {cut.before} to {cut.after} MW."
            tx.log("curtailed", text, message=case.message, party=right.participant)

        self.office.announce(tx, _announcement(auction, requests, cuts), (), case.message)
        if not cuts:
            return 0
        holders = grouped(cuts, lambda cut: cut.right.participant)
        reports, resend_by = Reports(tx, self.office, auction, case.message), None
        if is_firm:
            _cut_schedules(tx, auction)
            reports.confirmations({cut.right.cai for cut in cuts})
            reports.rights(holders)
        elif auction.state == AuctionState.CONFIRMED:
            self.auctioneer.confirm(tx, auction, case.message)
        else:
            resend_by = self.auctioneer.timetable.matching_at(auction.gates)
            tx.change(tables.auctions, auction.id, schedules_until=resend_by)
            reports.rights(holders)
        for code, own in holders.items():
            self.office.notify(tx, code, _notice(auction, requests, own, resend_by), case.message)
        return sum(cut.before - cut.after for cut in cuts)


def _identity(row: Curtailment) -> Identity:
    """By its figures alone: applied again, from a later file or the other TSO, they cut twice."""
    figures = row.day, row.direction, row.hour, row.remaining_mw, row.long_term_mw, row.daily_mw
    key = " ".join(map(str, figures))
    return Identity(CURTAILMENTS.kind, key, 1, key, "the curtailment")


def _cuts(request: Curtailment, rights: Sequence[Record], *, is_firm: bool) -> list[_Cut]:
    """After the cut-off, rights that were not used have lapsed, and only schedules count."""
    before = [right.scheduled_mw if is_firm else held_mw(right) for right in rights]
    earlier_terms = request.long_term_mw + request.daily_mw
    after = shares.curtailed(before, earlier_terms=earlier_terms, remaining=request.remaining_mw)
    return [cut for cut in map(_Cut, rights, before, after) if cut.after < cut.before]


def _cut_schedules(tx: Transaction, auction: Auction) -> None:
    kept = {(right.cai, right.hour): right.scheduled_mw for right in auction.rights(tx)}
    for cai, rows in grouped(auction.schedules(tx), lambda row: row.cai).items():
        confirmed = {(row.out_party, row.in_party): row.confirmed for row in rows}
        limits = [kept.get((cai, hour), 0) for hour in auction.session.hours]
        outcomes = matching.within(confirmed, limits)
        for row in rows:
            megawatts, reason = outcomes[row.out_party, row.in_party]
            if reason == Reason.CURTAILED:
                tx.change(tables.schedules, row.id, confirmed=megawatts, reason=reason)


def _grounds(requests: Sequence[Curtailment]) -> list[str]:
    return list(
        dict.fromkeys(
            f"{each.requested_by}, {_CAUSES[each.cause]} / {each.cause}: {each.reason}"
            for each in requests
        )
    )


def _announcement(
    auction: Auction, requests: Sequence[Curtailment], cuts: Sequence[_Cut]
) -> Letter:
    lost = Counter[tuple[str, int]]()
    for cut in cuts:
        lost[cut.right.direction, cut.right.hour] += cut.before - cut.after
    effects = [
        f"{each.direction}, ora / hour {each.hour}: rămân / remaining {each.remaining_mw} MW; "
        f"reducere intrazilnică / intraday cut {lost[each.direction, each.hour]} MW"
        for each in requests
    ]
    return Letter(
        f"the curtailment in {auction.session}",
        f"Capacitatea este redusă în {auction.session.romanian}, proporțional pentru toți.",
        f"Capacity is curtailed in {auction.session}, pro rata for all.",
        _grounds(requests) + effects,
    )


def _notice(
    auction: Auction,
    requests: Sequence[Curtailment],
    cuts: Sequence[_Cut],
    resend_by: datetime | None,
) -> Letter:
    romanian = f"Drepturile dumneavoastră din {auction.session.romanian} sunt reduse. "
    romanian += "Capacitatea redusă nu se plătește."
    english = f"Your rights in {auction.session} are curtailed. Curtailed MW are not paid for."
    if resend_by:
        romanian += f" Trimiteți grafice noi ambilor OTS până la {local_text(resend_by)}."
        english += f" Send new schedules to both TSOs by {local_text(resend_by)}."
    title = f"the curtailment of your rights in {auction.session}"
    return Letter(title, romanian, english, [*_grounds(requests), *map(str, cuts)])
