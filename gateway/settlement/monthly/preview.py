"""How a month stands for each participant, before its close or after."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from gateway.engine.transaction import Transaction
from gateway.formats.invoices import company_problems
from gateway.settlement.monthly import closing, figures, invoicing, rounds, stages
from gateway.settlement.monthly.tables import RoundState, Stage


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
    bills, all_rounds, found = stages.bills_of(tx, month), rounds.of_months(tx, [month]), []
    for code, its in figures.of_month(tx, month).items():
        its_rounds, turnover, problems = all_rounds[month, code], its.turnover, []
        state = bills[code].stage if code in bills else "open"
        if state in ("open", Stage.TO_BILL):
            problems = company_problems(invoicing.buyer_of(tx, month, code))
        elif its.unpaid:  # A payment can come back at any stage.
            state = Stage.UNPAID
        elif state == Stage.CLOSED:
            state = its_rounds[-1].state if its_rounds else RoundState.DONE
        found.append(
            Standing(
                code,
                state,
                rounds.mode_of(tx, code, its_rounds),
                -turnover.purchases.total,
                -turnover.our_service.total,
                turnover.sales.total,
                turnover.its_service.total,
                its.collected,
                its.paid_out,
                its.vr1,
                its.vr2,
                closing.in_ranges(its.unpaid) or None,
                "; ".join(problems) or None,
            )
        )
    return found
