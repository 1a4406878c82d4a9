"""For any trades and corrections: the invoices equal the notes, and paid days give VR1 = VR2."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

from hypothesis import given
from hypothesis import strategies as st

from gateway.formats.notes import Turnover
from gateway.formats.trades import Trade
from gateway.payments.book import Payment
from gateway.settlement import valuation
from gateway.settlement.monthly import charges
from gateway.settlement.monthly.charges import Subject
from gateway.settlement.monthly.figures import Figures, summary_day
from gateway.settlement.settings import VatPeriod

NOON = datetime(2026, 10, 1, 10, tzinfo=UTC)

deals = st.tuples(
    st.sampled_from(["sell", "buy"]),
    st.integers(1, 4),
    st.decimals("0.1", "500", places=1),
    st.decimals("-500", "3000", places=2) | st.sampled_from([Decimal("0.00"), Decimal("-0.01")]),
)
days = st.tuples(
    st.sampled_from(["dealer", "payer", "unregistered", "eu", "non-eu"]),
    st.sampled_from([19, 21]),
    st.booleans(),
    st.lists(deals, max_size=6),
)
months = st.lists(days, max_size=4)


def cents(amount):
    """Halves away from zero."""
    return Fraction(int(abs(amount) * 100 + Fraction(1, 2)), 100)


def owed_by_hand(month):
    """What it owes us and what we owe it, day by day, from the table of VAT cases."""
    for status, rate, reverse_charge, its_deals in month:
        ours = theirs = Fraction(0)
        for side, quarters, megawatts, price in its_deals:
            value = cents(Fraction(megawatts) * quarters / 4 * Fraction(price))
            we_invoice = (side == "buy") == (price >= 0)
            is_reversed = reverse_charge and price >= 0 and (status == "dealer" or not we_invoice)
            is_exempt = status in ("eu", "non-eu") or (status == "unregistered" and not we_invoice)
            total = value + (0 if is_reversed or is_exempt else cents(value * rate / 100))
            ours, theirs = (ours + total, theirs) if we_invoice else (ours, theirs + total)
        yield ours, theirs


def notes_of(month):
    for status, rate, reverse_charge, its_deals in month:
        terms = {"from": date.min, "to": date.max, "rate": rate, "reverse_charge": reverse_charge}
        vat = valuation.vat_of(status, VatPeriod(**terms))
        trades = (
            Trade("T", "P", side, "Q", NOON, NOON + timedelta(minutes=15 * quarters), mw, eur, None)
            for side, quarters, mw, eur in its_deals
        )
        turnover = valuation.turnover_of(valuation.valued(t, t.price_eur, vat) for t in trades)
        treatments = {"on_energy": vat.on_energy, "on_service": vat.on_service}
        yield SimpleNamespace(turnover=turnover, vat_rate=str(rate), **treatments)


def settled(amount):
    who = {"reference": "R", "counterparty": "P", "iban": "I", "origin": 1}
    type_ = "debit" if amount > 0 else "order"
    return Payment(type=type_, amount=abs(amount), booked=amount, state="settled", **who)


@given(months, st.decimals("-900", "900", places=2))
def test_with_every_day_paid_vr1_equals_vr2_even_after_a_refund(month, mistake):
    notes = list(notes_of(month))
    paid = [
        summary_day(date.min, n.turnover, [settled(mistake - n.turnover.net), settled(-mistake)])
        for n in notes
    ]
    figures = Figures(notes, tuple(paid), Turnover())
    assert figures.unpaid == []
    assert figures.vr1 == figures.vr2 == sum(min(sides) for sides in owed_by_hand(month))


@given(st.lists(months, min_size=1, max_size=3))
def test_after_any_corrections_the_invoices_add_up_to_the_notes(versions):
    issued = {subject: [] for subject in Subject}
    for month in versions:
        for subject, earlier in issued.items():
            wanted = charges.of_notes(subject, notes_of(month))
            if new := charges.difference(wanted, charges.of_invoices(earlier)):
                assert new.lines
                assert all(line.quantity and line.quantity * line.net >= 0 for line in new.lines)
                stored = [list(map(str, line)) for line in new.lines]
                earlier.append(SimpleNamespace(charges=stored, payable=new.payable))
            assert charges.of_invoices(earlier) == wanted
        payable = sum(invoice.payable for earlier in issued.values() for invoice in earlier)
        assert payable == sum(ours for ours, _ in owed_by_hand(month))
