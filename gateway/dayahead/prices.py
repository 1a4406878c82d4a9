"""Holds the results' prices against those that OPCOM and ENTSO-E publish."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from gateway.calendar import Resolution
from gateway.dayahead import tables
from gateway.dayahead.tables import published_prices
from gateway.engine import alerts
from gateway.engine.procedure import Case, Duplicate
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.prices import DayPrices

_ALERT = "price-differs"
_PUBLISHERS = {"opcom": "OPCOM's export", "entsoe": "ENTSO-E"}


@dataclass(frozen=True)
class Prices:
    zones: Mapping[str | None, str]
    """By EIC. None is OPCOM's export, which names none."""

    def accept(self, case: Case, days: Sequence[DayPrices]) -> str:
        """A later file from the same publisher replaces what it follows."""
        tx, changed, ours = case.tx, set(), 0
        for day in days:
            if (zone := self.zones.get(day.area)) is None or day.sequence != 1:
                case.note(f"The prices of {day.area}, auction {day.sequence}, are not ours.")
                continue
            ours += 1
            key = {"publisher": day.publisher, "zone": zone, "currency": day.currency}
            key["resolution"] = day.resolution.value
            prices = {
                str(interval): f"{price.normalize():f}" for interval, price in day.prices.items()
            }
            rows = _published(tx, day.delivery_day)
            known = next((row for row in rows if key.items() <= row._asdict().items()), None)
            if known and prices.items() <= known.prices.items():
                continue
            if known:
                tx.change(
                    published_prices, known.id, prices=known.prices | prices, message=case.message
                )
            else:
                tx.insert(
                    published_prices,
                    day=day.delivery_day,
                    prices=prices,
                    message=case.message,
                    **key,
                )
            changed.add(day.delivery_day)
        if ours and not changed:
            raise Duplicate("these prices are known")
        for delivery_day in sorted(changed):
            compare(tx, delivery_day)
        return f"it has prices for {', '.join(map(str, sorted(changed))) or 'no zone of ours'}"


def compare(tx: Transaction, day: date) -> None:
    """Called when either side changes, whichever of them came first."""
    if (edition := tables.latest_edition(tx, day)) is None:
        return
    for published in _published(tx, day):
        who = f"{_PUBLISHERS[published.publisher]} ({published.zone}, {published.currency})"
        subject, pairs = str(published.id), list(_pairs(edition, published))
        what = f"version {edition.version} of {day}"
        differences = [
            f"interval {interval} is {ours} in the results and {theirs} there"
            for interval, ours, theirs in pairs
            if ours != theirs
        ]
        alerts.close(tx, _ALERT, subject, "the prices have been compared again")
        if differences:
            more = f"; and {len(differences) - 5} more" if differences[5:] else ""
            text = f"The prices of {who} differ from {what}: {'; '.join(differences[:5])}{more}."
            alerts.report(tx, alerts.Alert(_ALERT, subject, text))
        elif pairs:
            text = f"The prices of {who} agree with {what}, in {len(pairs)} intervals."
        else:
            text = (
                f"The prices of {who} cannot be held against {what}, which has no price for that "
                "zone in that currency, or has shorter intervals."
            )
        tx.log("prices-compared", text, message=published.message)


def _pairs(edition: Record, published: Record) -> Iterator[tuple[int, Decimal, Decimal]]:
    """An hourly price on a quarter-hourly day is an average or another auction's, and is left."""
    theirs_in_ours = (
        Resolution(edition.resolution).quarters // Resolution(published.resolution).quarters
    )
    results = edition.prices.get(published.zone, {}) if theirs_in_ours else {}
    for interval, price in sorted((int(i), price) for i, price in published.prices.items()):
        ours = (interval - 1) // (theirs_in_ours or 1) + 1
        if (found := results.get(str(ours))) and found[1] == published.currency:
            yield ours, Decimal(found[0]), Decimal(price)


def _published(tx: Transaction, day: date) -> Sequence[Record]:
    return tx.execute(select(published_prices).where(published_prices.c.day == day)).all()
