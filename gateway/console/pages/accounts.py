"""A participant's account: what it was due, and what has been paid."""

from dataclasses import asdict, astuple, fields
from datetime import date

from fastapi import HTTPException
from fastapi.responses import Response

from gateway.console import access
from gateway.console.access import USERS
from gateway.console.area import Area
from gateway.console.fields import MONTH
from gateway.console.visit import Visit, Visiting, download
from gateway.formats.tables import write_table
from gateway.parties import register
from gateway.settlement.account import AccountLine, account

area = Area(joins_menu=True)

_LATEST = 100


@area.page("/accounts", USERS, menu="Accounts")
def accounts(visit: Visiting) -> Response:
    if visit.user.party:
        return one_account(visit, visit.user.party)
    everyone = sorted(register.history(visit.tx, register.participants))
    names = {code: register.nearest_participant(visit.tx, code, date.max).name for code in everyone}
    return visit.show("accounts.html", names=names)


@area.page("/accounts/{code}", USERS)
def one_account(visit: Visiting, code: str) -> Response:
    month = _month(visit)
    whole = _lines(visit, code, None)
    lines = _lines(visit, code, month) if month else whole[-_LATEST:]
    return visit.show(
        "participant_account.html",
        code=code,
        lines=[asdict(line) for line in lines],
        balance=whole[-1].balance if whole else None,
        months=sorted({line.period[:7] for line in whole}, reverse=True),
        is_cut=not month and len(whole) > _LATEST,
    )


@area.page("/accounts/{code}/csv", USERS)
def as_csv(visit: Visiting, code: str) -> Response:
    month, names = _month(visit), [field.name for field in fields(AccountLine)]
    content = write_table(names, map(astuple, _lines(visit, code, month)), bom=True)
    return download(f"account_{code}{f'_{month:%Y-%m}' if month else ''}.csv", content)


def _month(visit: Visit) -> date | None:
    try:
        return MONTH.parse(asked) if (asked := visit.asked("month")) else None
    except ValueError:
        raise HTTPException(404) from None


def _lines(visit: Visit, code: str, month: date | None) -> list[AccountLine]:
    """A BRP's user has the page too, and finds it empty."""
    is_participant = code in register.history(visit.tx, register.participants)
    if not access.may_see_account(visit.user, code) or (visit.is_staff and not is_participant):
        raise HTTPException(404)
    return access.visible_lines(
        visit.user, account(visit.tx, code, month) if is_participant else []
    )
