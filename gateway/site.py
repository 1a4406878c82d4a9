"""Wires a site's procedures together from its settings. Opens no store and no connection."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from difflib import get_close_matches
from pathlib import Path

from gateway import config as settings_file
from gateway import site_kinds
from gateway.calendar import BankingCalendar, days_between, romanian_date
from gateway.capacity.invoicing import Taxes
from gateway.capacity.procedure import Capacity
from gateway.config import PLACEHOLDER_STAFF, Config
from gateway.dayahead.procedure import DayAhead
from gateway.engine import alerts, heads, status
from gateway.engine.judging import Judge
from gateway.engine.procedure import Outgoing, text_as_body
from gateway.engine.routing import Route, Router
from gateway.engine.status import Item
from gateway.engine.transaction import Transaction
from gateway.errors import SettingsError
from gateway.formats.bank import check_reasons
from gateway.formats.invoices import company_problems
from gateway.formats.tables import check_mappings
from gateway.formats.tso_answers import reason_meanings
from gateway.parties import procedure as parties
from gateway.parties.bank_details import Notice
from gateway.parties.desk import Desk
from gateway.parties.seal import CannotSign, Seal
from gateway.payments.bank_files import BankFiles
from gateway.payments.issuing import Issuing
from gateway.payments.procedure import Payments
from gateway.resources import BadResource, Resources
from gateway.settlement import rates
from gateway.settlement.monthly.procedure import MonthEnd
from gateway.settlement.orders import shortfall
from gateway.settlement.procedure import Settlement

_MONTH = timedelta(days=31)


class Site:
    def __init__(self, config: Config, resources: Resources) -> None:
        self.config = config
        self.resources = resources
        routes: dict[str, list[Route]] = {}
        for route in config.routes:
            routes.setdefault(route.kind, []).extend(Route(to, route.approval) for to in route.to)
        # Settings that are older than this kind name no route for it.
        routes.setdefault(heads.KIND, routes.get(alerts.KIND, []))
        self.router = Router(routes)
        self.bank_files = BankFiles(config.operator, config.bank, resources)
        calendar = BankingCalendar(config.calendar.closed, config.calendar.open)

        desk = Desk(config.operator, self.router, resources)
        self.seal = Seal(config.signing, config.operator.name, rehearsal=config.site.rehearsal)
        issuing = Issuing(self.bank_files, calendar, self.router, shortfall)

        self.payments = Payments(issuing, config.allocation_office.own_accounts)
        self.day_ahead = DayAhead(config.day_ahead, config.tso, config.transfer, calendar, desk)
        self.settlement = Settlement(config.intraday, config.vat, desk, self.seal, issuing)
        self.month_end = MonthEnd(config.month, self.settlement, desk, self.seal)
        self.capacity = Capacity(
            config.capacity,
            config.allocation_office,
            calendar,
            desk,
            self.seal,
            Taxes(config.vat.period_of, rates.last_before),
            rehearsal=config.site.rehearsal,
        )
        self.procedures = [
            site_kinds.procedure(config.kinds),
            parties.procedure(Notice(calendar, config.intraday.notice_days)),
            self.payments.procedure(),
            self.capacity.procedure(),  # First, to claim the schedules that are nominations.
            self.day_ahead.procedure(),
            self.settlement.procedure(),
            self.month_end.procedure(),
            heads.Heads(self.router).procedure(),
        ]

        self._incoming = [kind for procedure in self.procedures for kind in procedure.incoming]
        self._incoming += [procedure.papers for procedure in self.procedures if procedure.papers]
        self._outgoing = [kind for procedure in self.procedures for kind in procedure.outgoing]
        self._outgoing.append(Outgoing(alerts.KIND, as_mail=text_as_body))
        self.router.kinds.update((kind.kind, kind) for kind in self._outgoing)
        self.judge = Judge(self.procedures, self.router, resources)

    @classmethod
    def load(cls, path: Path) -> "Site":
        config = settings_file.load(path)
        try:
            site = cls(config, Resources(path.absolute().parent))
            check_mappings(site.resources)
            reason_meanings(site.resources)
            check_reasons(site.resources)
        except BadResource as error:
            raise SettingsError(f"{error}".rstrip(".") + ".") from None
        if problems := list(site._problems()):
            raise settings_file.refusal(path, problems)
        return site

    @classmethod
    def default(cls) -> "Site":
        """For looking at a file where there is no site."""
        return cls(settings_file.parse({}, Path("config.toml")), Resources())

    def parties_of_sender(self, tx: Transaction, address: str) -> frozenset[str]:
        finders = (procedure.parties_of_sender for procedure in self.procedures)
        return frozenset(party for find in finders if find for party in find(tx, address))

    def status(self, tx: Transaction) -> list[Item]:
        """What is late, what is stuck and what is due, and how the money stands."""
        own = (procedure.status for procedure in self.procedures)
        return status.items(tx) + [item for items in own if items for item in items(tx)]

    def warnings(self, now: datetime) -> Iterator[str]:
        """What is allowed, and probably not meant."""
        if not self.config.sources:
            yield "There is no source, so nothing can come in."
        for kind in sorted(self.router.kinds.keys() - self.router.routes.keys()):
            yield f"No route has the kind {kind}, so such documents will go nowhere."
        for kind, outgoing in self.router.kinds.items():
            if (main := self.router.main_destination(kind)) != outgoing.main_destination:
                yield f"No {kind} goes to {outgoing.main_destination}, so {main} stands in for it."
        if not self.config.site.rehearsal and PLACEHOLDER_STAFF in self.config.site.staff:
            yield "site.staff is still the placeholder, so nobody will be mailed an alert."
        yield from self._settlement_warnings(now)

    def _settlement_warnings(self, now: datetime) -> Iterator[str]:
        vat, today = self.config.vat, romanian_date(now)
        ahead = days_between(today, today + _MONTH)
        if uncovered := next((day for day in ahead if not vat.period_of(day)), None):
            yield f"No one VAT period covers {uncovered}, so that day's intraday trades will wait."
        for day in vat.overlaps():
            yield f"Two VAT periods cover {day}."
        for problem in company_problems(self.config.operator.company):
            yield f"No invoice can be issued until [operator] is mended: {problem}."
        if self.config.signing.certificate or not self.config.site.rehearsal:
            try:
                if (expiry := self.seal.signer(now).valid_to) < now + _MONTH:
                    yield f"The signing certificate expires on {expiry.date()}."
            except CannotSign as error:
                yield f"No invoice or guarantee call can be signed, because {error}."

    def _would_mail_staff_for_partner(self, kind: Outgoing, destination: str) -> bool:
        is_partner = destination == kind.main_destination
        return is_partner and self.config.destinations[destination].needs_recipients

    def _problems(self) -> Iterator[str]:
        config = self.config
        names = [kind.reader.kind for kind in self._incoming] + [k.kind for k in self._outgoing]
        incoming = {kind.reader.kind for kind in self._incoming}
        for kind in config.kinds:
            if names.count(kind) > 2:
                yield f"kinds.{kind}: that is the name of a built-in kind"
        for name, source in config.sources.items():
            for kind in set(source.accepts or ()) - incoming:
                yield f"sources.{name}.accepts: {_unknown('kind', kind, names)}"
            for other, destination in config.destinations.items():
                if destination.address == source.address:
                    yield f"sources.{name}: it would take back what is delivered to {other}"
        for name, destination in config.destinations.items():
            place = destination.address.removeprefix(str(self.resources.site))
            if "{" in place.replace("{party}", ""):
                yield f"destinations.{name}.path: the only placeholder is {{party}}"
        yield from self._route_problems()

    def _route_problems(self) -> Iterator[str]:
        config = self.config
        routed = set()
        for number, route in enumerate(config.routes, 1):
            outgoing = self.router.kinds.get(route.kind)
            if outgoing is None:
                what = _unknown("outgoing kind", route.kind, list(self.router.kinds))
                yield f"routes[{number}].kind: {what}"
            for to in route.to:
                if to not in config.destinations:
                    cause = _unknown("destination", to, list(config.destinations))
                elif (route.kind, to) in routed:
                    cause = f"{route.kind} is routed to {to} already, and would go there twice"
                elif outgoing and not outgoing.address_of and config.destinations[to].needs_party:
                    cause = (
                        f"the path of {to} holds {{party}}, but a {route.kind} is no one party's"
                    )
                elif outgoing and self._would_mail_staff_for_partner(outgoing, to):
                    cause = f"{to} names no recipients, so a {route.kind} would go to staff"
                else:
                    routed.add((route.kind, to))
                    continue
                yield f"routes[{number}].to: {cause}"


def _unknown(what: str, name: str, known: list[str]) -> str:
    near = get_close_matches(name, known, n=1)
    return f"there is no {what} {name}" + (f"; perhaps {near[0]} is meant" if near else "")
