"""Any order and repetition of inputs, judged from the files that reach the bank.

The model shares nothing with the gateway. It knows what the bank has done, and which of that the
gateway has been told, since a file may be overtaken, repeated, or never come until the end.
"""

import tempfile
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import count, product
from pathlib import Path

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

from gateway.app import Gateway
from gateway.site import Site as Wiring
from tests.banks import entry, returns, statement, status_report
from tests.settlement.stories import instructions_in
from tests.sites import Site, trades

DAYS = "2026-10-26", "2026-10-27", "2026-10-28"
PARTIES = "P01", "P05", "P06"
"""None of them pays VAT, so a day's debits equal its orders."""

DEALS = st.lists(st.tuples(st.permutations(PARTIES), st.integers(1, 5)), min_size=1, max_size=3)
PICK = st.integers(0, 99)
AT_ONCE = st.sampled_from([True, True, False])


@dataclass(eq=False)
class Movement:
    """`amount` is above zero for money into our account. `told` is what the gateway has heard."""

    reference: str
    account: tuple[str, str]
    amount: Decimal
    date: str
    file: str | None
    state: str = "pending"
    told: set[str] = field(default_factory=set)
    is_made_good: bool = False

    @property
    def has_failed(self):
        return "failed" in self.told

    @property
    def counts(self):
        return not self.has_failed and (self.file or "booked" in self.told)


class Settlement(RuleBasedStateMachine):
    def __init__(self, like):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.site = Site(Path(self.folder.name, "site"), like=like)
        self.now = datetime.fromisoformat("2026-10-29T07:00+02:00")
        # One open gateway for all passes, as in the service, is five times faster than commands.
        self.gateway = Gateway(Wiring.load(self.site.folder / "config.toml"), now=self.now)
        self.numbers = count(1)
        self.post, self.undelivered, self.seen = [], [], set()
        self.versions, self.owed = dict.fromkeys(DAYS, 0), {}
        self.movements, self.lines = [], []
        self.opening = self.balance = Decimal("0.00")

    @initialize(days=st.tuples(DEALS, DEALS), cash=st.sampled_from([100, 500, 0]))
    def begin(self, days, cash):
        self.opening = self.balance = self.cash = Decimal(cash)
        self.report("camt.052", at_once=False)
        self.deliver(self.post[0], run=False)
        for day, deals in zip(DAYS[::2], days, strict=True):
            self.trade(day, deals, at_once=True)

    @rule(day=st.sampled_from(DAYS), deals=DEALS, at_once=AT_ONCE)
    def trade(self, day, deals, at_once):
        version = self.versions[day] = self.versions[day] + 1
        owed = dict.fromkeys(PARTIES, 0)
        for (seller, buyer, _), megawatts in deals:
            owed[seller] -= megawatts * 100
            owed[buyer] += megawatts * 100

        def learn():
            if version > self.owed.get(day, (0,))[0]:
                self.owed[day] = version, owed

        rows = ((seller, buyer, megawatts, "100.00") for (seller, buyer, _), megawatts in deals)
        self.send(trades(*rows, day=day, version=version), learn, at_once)

    @precondition(lambda self: self.having("pending"))
    @rule(pick=PICK, status=st.sampled_from(["RJCT AM04", "RJCT AC04", "ACCP"]), at_once=AT_ONCE)
    def answer(self, pick, status, at_once):
        chosen, is_refused = one_of(self.having("pending"), pick), status != "ACCP"
        chosen.state = "refused" if is_refused else "pending"
        report = status_report(chosen.file, payments={chosen.reference: status})
        self.send(report, lambda: chosen.told.update(["failed"] * is_refused), at_once)

    @precondition(lambda self: self.having("booked"))
    @rule(pick=PICK, at_once=AT_ONCE)
    def send_back(self, pick, at_once):
        chosen = one_of(self.having("booked"), pick)
        chosen.state = "returned"
        self.book(chosen, -chosen.amount, {"failed", "undone"}, chosen.reference, returned="AM04")
        advice = returns(chosen.reference, abs(chosen.amount), "AM04")
        self.send(advice, lambda: chosen.told.add("failed"), at_once)

    @precondition(lambda self: self.payable())
    @rule(pick=PICK)
    def transfer(self, pick):
        debit = one_of(self.payable(), pick)
        debit.is_made_good = True
        paid = Movement("", debit.account, debit.amount, self.today, None, "booked")
        self.movements.append(paid)
        self.book(paid, paid.amount, {"booked"}, None, text=f"plata {debit.reference}")

    @precondition(lambda self: any(each.has_failed for each in self.movements))
    @rule(pick=PICK)
    def reissue(self, pick):
        failed = one_of([each for each in self.movements if each.has_failed], pick)
        assert self.site("bank", "reissue", failed.reference, "--reason", "test").status in (0, 2)
        self.run()

    @rule(kind=st.sampled_from(["camt.052", "camt.054"]), at_once=AT_ONCE)
    def report(self, kind, at_once):
        lines, name = self.lines.copy(), f"R{next(self.numbers)}"
        more = {"at": f"{self.now:%H:%M}"} if kind != "camt.053" else {}
        entries = (line for line, *_ in lines)
        text = statement(self.today, *entries, opening=self.opening, kind=kind, name=name, **more)
        self.now += timedelta(minutes=1)
        self.send(text, lambda: [each.told.update(facts) for _, each, facts in lines], at_once)

    @rule(at_once=AT_ONCE)
    def end_the_day(self, at_once):
        self.report("camt.053", at_once=False)
        self.opening, self.lines = self.balance, []
        self.now = self.now.replace(hour=7, minute=0) + timedelta(days=1)
        for each in self.having("pending"):
            if each.date <= self.today and date.fromisoformat(self.today).weekday() < 5:
                each.state = "booked"
                self.book(each, each.amount, {"booked"}, each.reference)
        if at_once:
            self.deliver(self.post[-1], run=False)
        self.run()

    @rule(pick=PICK)
    def deliver_late_or_again(self, pick):
        self.deliver(one_of(self.undelivered if self.undelivered and pick % 3 else self.post, pick))

    def teardown(self):
        with self.folder, self.gateway:
            if self.post and not self.has_broken:
                self.settle_everything()

    has_broken = False

    def settle_everything(self):
        """Once every file has come and every failure is reissued, each has paid just its net."""
        for letter in self.undelivered[::-1]:
            self.deliver(letter, run=False)
        self.end_the_day(at_once=True)
        self.end_the_day(at_once=True)
        for row in self.site.rows("intraday refusals", is_open=True):
            self.site("bank", "reissue", row["reference"], "--reason", "test")
        for _ in range(15):
            self.end_the_day(at_once=True)
            if not (self.having("pending") or self.lines or any(map(self.left, self.accounts()))):
                break
        for day, party in self.accounts():
            its = (m for m in self.movements if m.account == (day, party) and m.state == "booked")
            assert sum(each.amount for each in its) == self.owed[day][1][party], (day, party)
        assert self.balance == self.cash

    @property
    def today(self):
        return self.now.date().isoformat()

    def having(self, state):
        return [each for each in self.movements if each.file and each.state == state]

    def payable(self):
        failed = (m for m in self.movements if m.has_failed and m.date < self.today)
        return [each for each in failed if each.amount > 0 and not each.is_made_good]

    def accounts(self):
        return list(product(sorted(self.owed), PARTIES))

    def left(self, account):
        """What the participant still owes, by all that the gateway has been told."""
        day, party = account
        moved = sum(m.amount for m in self.movements if m.account == account and m.counts)
        return self.owed[day][1][party] - moved

    def book(self, movement, amount, facts, reference, **more):
        self.balance += amount
        line = entry(amount, reference, bank=f"B{next(self.numbers)}", **more)
        self.lines.append((line, movement, facts))

    def send(self, content, learn, at_once):
        self.post.append(letter := (content, learn))
        self.undelivered.append(letter)
        if at_once:
            self.deliver(letter)

    def deliver(self, letter, run=True):
        content, learn = letter
        self.undelivered = [each for each in self.undelivered if each is not letter]
        self.site.drop(f"{next(self.numbers):05}", content)
        learn()
        if run:
            self.run()

    def run(self):
        self.has_broken = True
        self.gateway._now = self.now
        assert self.gateway.run_once().faults == []
        new = []
        for path in sorted(set(self.site.sent("bank/*")) - self.seen):
            self.seen.add(path)
            for told in instructions_in(path):
                assert told.reference not in {each.reference for each in self.movements}
                letter, day, party, *_ = told.reference.split("-")
                account = date.fromisoformat(day).isoformat(), party
                amount = told.amount if letter == "D" else -told.amount
                new.append(Movement(told.reference, account, amount, told.date, told.file))
                self.movements.append(new[-1])
        for each in new:
            assert self.left(each.account) * each.amount >= 0, f"{each.reference} is too much"
        if orders := [each for each in new if each.amount < 0]:
            self.check_the_balance()
            self.check_days_before(max(order.account[0] for order in orders))
        self.has_broken = False

    def check_the_balance(self):
        """Only a return that the gateway could not have known of may overdraw the account."""
        returned = (each for each in self.having("returned") if each.amount > 0)
        unknown = (m for m in returned if not m.has_failed)
        orders = (each for each in self.having("pending") if each.amount < 0)
        assert self.balance + sum(each.amount for each in (*unknown, *orders)) >= 0

    def check_days_before(self, day):
        """Only a seller whose order has failed, or a refund that awaits its debit, is passed."""
        for account in self.accounts():
            if account[0] < day and self.left(account) < 0:
                assert any(
                    each.has_failed if each.amount < 0 else not each.told
                    for each in self.movements
                    if each.account == account and each.file
                ), f"{account} is passed over"


def one_of(items, pick):
    return items[pick % len(items)]


def test_nobody_is_debited_or_paid_twice_days_go_in_order_and_orders_keep_to_the_balance(site):
    limits = settings(max_examples=6, stateful_step_count=25, suppress_health_check=[*HealthCheck])
    run_state_machine_as_test(lambda: Settlement(site), settings=limits)
