"""How a month stands for each participant, before its close or after."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from gateway.calendar import last_of_month
from gateway.engine.transaction import Transaction
from gateway.formats.invoices import company_problems
from gateway.parties import register
from gateway.settlement.monthly import closing, figures, rounds
from gateway.settlement.monthly.tables import RoundState, Stage, bills


@dataclass(frozen=True)
class Standing:
    """`state` is open before the close, and done when nothing is left on either side."""

    participant: str
    state: str
    mode: str
    our_energy: Decimal
    our_service: Decimal
    their_energy: Decimal
    their_service: Decimal
    collected: Decimal
    paid_out: Decimal
    vr1: Decimal
    vr2: Decimal
    unpaid: str | None
    problems: str | None


def standings(tx: Transaction, month: date) -> list[Standing]:
    stages = {
        b.participant: b.stage for b in tx.execute(select(bills).where(bills.c.month == month))
    }
    all_rounds, found = rounds.of_months(tx, [month]), []
    for code, its in figures.of_month(tx, month).items():
        state, its_rounds, turnover = (
            stages.get(code, "open"),
            all_rounds[month, code],
            its.turnover,
        )
        if state == Stage.CLOSED:
            state = its_rounds[-1].state if its_rounds else RoundState.DONE
        participant = register.nearest_participant(tx, code, last_of_month(month))
        is_unbilled = state in ("open", Stage.TO_BILL)
        found.append(
            Standing(
                code,
                state,
                its_rounds[0].mode if its_rounds else participant.regularisation,
                -turnover.purchases.total,
                -turnover.our_service.total,
                turnover.sales.total,
                turnover.its_service.total,
                its.collected,
                its.paid_out,
                its.vr1,
                its.vr2,
                closing.in_ranges(its.unpaid) or None,
                "; ".join(company_problems(participant.company) if is_unbilled else ()) or None,
            )
        )
    return found
