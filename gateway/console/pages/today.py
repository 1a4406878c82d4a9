"""The front page: whether anything needs a person. Also all alerts, and all deadlines."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import quote

from fastapi.responses import Response
from sqlalchemy import select

from gateway.calendar import market_date
from gateway.console import health
from gateway.console.access import STAFF, USERS
from gateway.console.actions import Action
from gateway.console.area import Advice, Area
from gateway.console.fields import DAY, NUMBER, TIME, Field
from gateway.console.pages import own
from gateway.console.search import Filter, Search, contains, during, open_or_closed
from gateway.console.subjects import ALERT, OBLIGATION
from gateway.console.visit import Visit, Visiting
from gateway.engine import obligations, schema
from gateway.engine.obligations import Form
from gateway.engine.schema import ObligationState, alerts
from gateway.listings import Record

area = Area()

_ALERTS_OF_A_CODE = 5
_DEADLINES = 40
_OF_OBLIGATION = "obligation "
_DEADLINE_ADVICE = Advice(
    "Get it done. If it cannot be, extend or waive the deadline.", OBLIGATION, "/deadlines?id={}"
)

area.advice = {
    "deadline-near": _DEADLINE_ADVICE,
    "deadline-missed": _DEADLINE_ADVICE,
    "done-late": Advice("Dismiss it, with the explanation.", link="/deadlines?id={}"),
    **dict.fromkeys(
        ["duty-failed", "review-failed", "alerts-unmailed"],
        Advice("The gateway keeps trying. Tell whoever runs it."),
    ),
    **dict.fromkeys(
        ["restore-unconfirmed", "payment-unexplained", "invoices-lost"],
        Advice("This follows from a restore. Go through it with whoever runs the gateway."),
    ),
    "clock-set-back": Advice("Have the machines' clocks checked, then dismiss this."),
}


def _is_open(obligation: Record) -> bool:
    return bool(obligation["state"] == ObligationState.OPEN)


area.actions = [
    Action(
        "dismiss",
        "Dismiss",
        "Closes the alert. What it is about stays as it is.",
        lambda order: order.decisions.dismiss(order.record["id"]),
        on=ALERT,
        offered=lambda alert: alert["dismissible"] and not alert["closed"],
    ),
    Action(
        "tick-off",
        "Tick off",
        "Records that the task is done.",
        lambda order: order.decisions.tick_off(order.record["id"]),
        on=OBLIGATION,
        offered=lambda row: _is_open(row) and row["form"] == Form.TASK,
    ),
    Action(
        "extend",
        "Extend",
        "Gives it a later deadline.",
        lambda order: order.decisions.extend(order.record["id"], order.values["until"]),
        on=OBLIGATION,
        offered=lambda row: _is_open(row) and row["form"] != Form.MILESTONE,
        fields=[Field("until", TIME, "Until (CET/CEST)")],
    ),
    Action(
        "waive",
        "Waive",
        "Closes an obligation that will not be met.",
        lambda order: order.decisions.waive(order.record["id"]),
        on=OBLIGATION,
        offered=lambda row: _is_open(row) and row["form"] != Form.MILESTONE,
    ),
]


@dataclass(frozen=True)
class _Concern:
    """An open alert, with the record that it is about."""

    alert: Record
    record: Record | None
    link: str | None


@dataclass(frozen=True)
class _Concerns:
    code: str
    advice: Advice | None
    count: int
    first: list[_Concern]


@area.page("/", USERS, menu="Today")
def today(visit: Visiting) -> Response:
    if not visit.is_staff:
        return own.overview(visit)
    tx, items = visit.tx, visit.site.status(visit.tx)
    return visit.show(
        "today.html",
        counts=Counter(item.section for item in items),
        money=[item for item in items if item.section == "money"],
        concerns=_concerns(visit),
        timeline=_timeline(visit),
        pulse=health.pulse(tx),
        sources=health.sources(tx, visit.site),
        destinations=health.destinations(tx, visit.site),
        ALERT=ALERT,
        OBLIGATION=OBLIGATION,
    )


def _concerns(visit: Visit) -> list[_Concerns]:
    """By code, newest first, so that a hundred alerts of one sort do not hide one of another."""
    by_code: dict[str, list[Record]] = {}
    still_open = visit.rows(ALERT.listing.query.where(alerts.c.closed.is_(None)))
    for alert in sorted(still_open, key=lambda alert: -alert["id"]):
        by_code.setdefault(alert["code"], []).append(alert)
    groups = []
    for code, some in by_code.items():
        is_deadline = some[0]["subject"].startswith(_OF_OBLIGATION)
        advice = visit.console.advice.get(code, _DEADLINE_ADVICE if is_deadline else None)
        first = [_concern(visit, alert, advice) for alert in some[:_ALERTS_OF_A_CODE]]
        groups.append(_Concerns(code, advice, len(some), first))
    return groups


def _concern(visit: Visit, alert: Record, advice: Advice | None) -> _Concern:
    key, record = alert["subject"].removeprefix(_OF_OBLIGATION).partition(" ")[0], None
    if advice and advice.about:
        with suppress(ValueError):
            parsed = advice.about.key_type.parse(key)
            record = advice.about.find(visit.tx, visit.user, parsed, advice.by)
    link = advice.link.format(quote(key, safe="")) if advice and advice.link else None
    return _Concern(alert, record, link)


def _timeline(visit: Visit) -> tuple[list[Record], list[Record], int]:
    """All that is open or due today: what lies behind, what lies ahead, and how many more."""
    table, now = schema.obligations, visit.tx.now
    today = market_date(now)
    wanted = (table.c.state == ObligationState.OPEN) | during(table.c.due, today)
    rows = visit.tx.execute(select(table).where(wanted).order_by(table.c.due, table.c.id))
    every: list[Record] = [row._asdict() | {"what": obligations.what(row)} for row in rows]
    behind = [row for row in every if row["due"] < now][-_DEADLINES:]
    ahead = [row for row in every if row["due"] >= now][:_DEADLINES]
    return behind, ahead, len(every) - len(behind) - len(ahead)


ALERTS = Search(
    "Alerts",
    ALERT.listing,
    "id opened closed code text",
    [
        open_or_closed(alerts.c.closed.is_(None)),
        Filter("code"),
        Filter("day", DAY, lambda day: during(alerts.c.opened, day)),
        Filter("words", condition=contains(alerts.c.text)),
    ],
    ALERT,
)

DEADLINES = Search(
    "Deadlines",
    OBLIGATION.listing,
    "id due text counterparty state closed met_by",
    [
        Filter("id", NUMBER, hidden=True),
        Filter("state", choices=list(ObligationState)),
        Filter("day", DAY, lambda day: during(schema.obligations.c.due, day)),
        Filter("words", condition=contains(schema.obligations.c.text)),
    ],
    OBLIGATION,
)


@area.page("/alerts", STAFF, menu="Alerts")
def all_alerts(visit: Visiting) -> Response:
    return ALERTS.show(visit)


@area.page("/deadlines", STAFF, menu="Deadlines")
def deadlines(visit: Visiting) -> Response:
    return DEADLINES.show(visit)
