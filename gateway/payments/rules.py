"""The dates that a bank can meet, and whose account a listed payment touches. All pure."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from gateway.calendar import DAY, ROMANIA, BankingCalendar, at
from gateway.formats.pain import Account, Mandate, Transaction
from gateway.formats.parties import Participant
from gateway.formats.payment_list import ListedPayment
from gateway.formats.problems import Problem, Rejected

Participants = Mapping[tuple[str, date], Participant | None]
"""By code and day."""

_HALF_A_YEAR = timedelta(days=180)


class UnknownParticipants(Exception):
    """The argument names them."""


def possible_date(asked: date, sent_on: date, calendar: BankingCalendar, *, debit: bool) -> date:
    """A debit is collected after the day of sending at the earliest; an order, on that day."""
    return calendar.first_banking_day_from(max(asked, sent_on + DAY if debit else sent_on))


def is_odd_date(asked: date, sent_on: date) -> bool:
    """So far off that its year is more likely wrong than meant."""
    return abs(asked - sent_on) > _HALF_A_YEAR


def last_moment(payments: Iterable[Transaction]) -> datetime:
    """From then on, the bank could not meet the earliest of these dates."""
    return at(min(p.date if p.mandate else p.date + DAY for p in payments), time(), ROMANIA)


def complete(rows: Iterable[ListedPayment], participants: Participants) -> list[Transaction]:
    """Bank details come from the row, else from the participant as of the payment's date."""
    payments, problems, unknown = [], [], dict[str, date]()
    for row in rows:
        participant = participants.get((row.participant, row.date)) if row.participant else None
        if row.participant and not participant:
            unknown.setdefault(row.participant, row.date)
            continue
        try:
            mandate = _mandate(row, participant) if row.type == "debit" else None
        except ValueError as error:
            problems.append(Problem(str(error), f"{row.place}, mandate"))
            continue
        account = _account(row, participant)
        payments.append(
            Transaction(
                row.reference,
                row.amount,
                row.currency,
                row.date,
                row.details,
                account,
                mandate,
                row.place,
            )
        )
    if problems:
        raise Rejected(*problems)
    if unknown:
        missing = ", ".join(f"{code} on {day}" for code, day in sorted(unknown.items()))
        raise UnknownParticipants(f"the register has no participant {missing}")
    return payments


def with_details_of(
    participant: Participant, payment: Transaction, *, if_those_of: Participant
) -> Transaction:
    """A payment that moves to a later date follows the register, if its details came from there."""
    debit, mandate = payment.mandate is not None, payment.mandate
    if payment.counterparty.iban != registered(if_those_of, debit=debit).iban:
        return payment
    if mandate and mandate.id == if_those_of.mandate:
        # A file holds one scheme. Without a mandate under it, the bank's answer must decide.
        if not (participant.mandate and participant.mandate_date):
            return payment
        if participant.scheme != mandate.scheme:
            return payment
        mandate = Mandate(participant.mandate, participant.mandate_date, mandate.scheme)
    return replace(payment, counterparty=registered(participant, debit=debit), mandate=mandate)


def registered(participant: Participant, *, debit: bool) -> Account:
    if participant.payout_iban and not debit:
        return Account(participant.name, participant.payout_iban, participant.payout_bic)
    return Account(participant.name, participant.iban, participant.bic)


def _account(row: ListedPayment, participant: Participant | None) -> Account:
    name = row.name or (participant.name if participant else "")
    if row.iban or participant is None:
        return Account(name, row.iban or "", row.bic)
    return replace(registered(participant, debit=row.type == "debit"), name=name)


def _mandate(row: ListedPayment, participant: Participant | None) -> Mandate:
    holder = row if row.mandate or participant is None else participant
    if not (holder.mandate and holder.mandate_date and holder.scheme):
        raise ValueError(f"{row.participant} has no direct debit mandate on {row.date}")
    if row.scheme and row.scheme != holder.scheme:
        raise ValueError(f"{holder.mandate} is a {holder.scheme} mandate, not {row.scheme}")
    if holder.mandate_date > row.date:
        raise ValueError(f"{holder.mandate} is dated {holder.mandate_date}, after the debit")
    return Mandate(holder.mandate, holder.mandate_date, holder.scheme)
