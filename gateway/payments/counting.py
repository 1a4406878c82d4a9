"""Tells the bookings that a report shows again from the new ones, so that money counts once. Pure.

Each known line stands for at most one line of a report: two equal entries in one statement are
two payments.
"""

from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import islice
from operator import attrgetter

from gateway.payments.entries import EntryState, Line

NEARBY = timedelta(days=5)
"""How far a notice may date a booking from the statement's date for it."""

WHOLE_DAY_KINDS = {"camt.053", "mt940"}

_LIKENESSES = attrgetter("ours", "iban", "text"), attrgetter("ours"), attrgetter("iban")
_MOST_TRIED = 50
"""Among equal bookings that no likeness tells apart. More would make a large page quadratic."""


@dataclass(frozen=True)
class Page:
    """Where a report's lines stand."""

    kind: str
    statement: str
    number: str

    def mark(self, line: Line, bank_reference: str | None) -> None:
        line.seen = line.seen | {self.kind: [bank_reference, self.statement, self.number]}

    def is_after(self, line: Line) -> bool:
        """Whether another page of the same statement has that line."""
        _, statement, number = line.seen.get(self.kind, (None, None, None))
        return statement == self.statement and number != self.number


def pair(page: Page, shown: Sequence[Line], known: Iterable[Line]) -> dict[Line, list[Line]]:
    """For each line that the page shows again, the known lines that stand for it.

    A bare total that the page now gives in detail is marked as repeated, and its details are new.
    """
    free = dict.fromkeys(line for line in known if not page.is_after(line))
    pairs: dict[Line, list[Line]] = {}

    def claim(key: Callable[[Line], Hashable], fits: Callable[[Line, Line], bool]) -> None:
        olds = {old: name for old in free if (name := key(old))}
        names = set(olds.values())
        news = {new: name for new in shown if new not in pairs and (name := key(new)) in names}
        # The likest go first, or a vague line could take the place of an exact one.
        for likeness in (*_LIKENESSES, _no_likeness) if news else ():
            alike: dict[Hashable, OrderedDict[Line, None]] = defaultdict(OrderedDict)
            for old, name in olds.items():
                alike[name, likeness(old)][old] = None
            for new, name in list(news.items()):
                rivals = alike[name, likeness(new)]
                if found := next((o for o in islice(rivals, _MOST_TRIED) if fits(o, new)), None):
                    pairs[new] = [found]
                    del rivals[found], free[found], olds[found], news[new]

    def bank_reference(line: Line) -> str | None:
        return line.seen[page.kind][0] if page.kind in line.seen else line.bank_reference

    def booking(line: Line) -> Hashable:
        return line.day, line.amount, line.currency

    def same_payment(old: Line, new: Line) -> bool:
        """One kind of report gives a booking one reference. With two, the bank booked it twice."""
        references = {bank_reference(old), new.bank_reference} - {None}
        return page.kind not in old.seen or len(references) < 2

    def nothing_differs(old: Line, new: Line) -> bool:
        # A statement has all the day's bookings, so one that it lacks is in it by another name.
        is_whole = WHOLE_DAY_KINDS & {page.kind, *old.seen}
        names = ("ours", "iban") if is_whole else ("ours", "iban", "reference", "bank_reference")
        return not any(len({getattr(old, n), getattr(new, n)} - {None}) > 1 for n in names)

    claim(lambda ln: (booking(ln), bank_reference(ln), ln.ours or ln.reference), _same_party)
    claim(lambda line: line.ours and (booking(line), line.ours), same_payment)
    # What this kind of report has shown in other words is another booking.
    free = dict.fromkeys(line for line in free if page.kind not in line.seen)
    claim(
        lambda line: line.bank_reference and (line.bank_reference, line.amount, line.currency),
        lambda old, new: abs(old.day - new.day) <= NEARBY and nothing_differs(old, new),
    )
    _pair_totals([line for line in shown if line not in pairs], free, pairs)
    claim(booking, nothing_differs)
    return pairs


def _no_likeness(line: Line) -> None:
    return None


def _same_party(old: Line, new: Line) -> bool:
    """Where neither has any reference, only the other account can tell two bookings apart."""
    is_named = new.bank_reference or new.ours or new.reference
    return bool(is_named) or len({old.iban, new.iban} - {None}) < 2


def _pair_totals(
    shown: Sequence[Line], free: dict[Line, None], pairs: dict[Line, list[Line]]
) -> None:
    """One report may give a batch as a bare total, and another its payments."""
    before = _by_bank_reference(free)
    for reference, news in _by_bank_reference(shown).items():
        olds = [old for old in before.get(reference, ()) if abs(old.day - news[0].day) <= NEARBY]
        if olds and sum(old.amount for old in olds) == sum(new.amount for new in news):
            if len(olds) == 1 and olds[0].state == EntryState.WAITING:
                olds[0].state = EntryState.REPEATED
                for new in news:
                    new.shown_at(olds[0].within)
            else:
                pairs |= {new: olds if new is news[0] else [] for new in news}
            for old in olds:
                del free[old]


def _by_bank_reference(lines: Iterable[Line]) -> dict[str, list[Line]]:
    groups = defaultdict(list)
    for line in lines:
        if line.bank_reference:
            groups[line.bank_reference].append(line)
    return groups
