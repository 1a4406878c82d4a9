"""What participants and staff can do about the capacity auction, and advice on its alerts."""

import re
from dataclasses import replace
from functools import partial

from gateway import listings
from gateway.calendar import romanian_date
from gateway.capacity import collection, complaints, curtailing, invoicing, nominating, offering
from gateway.capacity.tables import AuctionState, Ban, ComplaintState
from gateway.console.access import OPERATORS, PARTIES
from gateway.console.actions import Action, Order, Subject
from gateway.console.area import Advice
from gateway.console.fields import CODE, DAY, NUMBER, PROSE, TIME, Field, FieldType
from gateway.console.handing_in import hand_in_form, hand_in_row
from gateway.engine.judging import Verdict
from gateway.formats.capacity.bids import BIDS
from gateway.formats.capacity.border import Direction
from gateway.formats.capacity.complaints import COMPLAINTS
from gateway.formats.tables.writing import as_typed

GATES = "bids_from bids_until results_by schedules_until cut_off"
RUNNING = AuctionState.OFFERED, AuctionState.CLEARED

AUCTION = Subject(listings.CAPACITY_AUCTIONS, f"day session state {GATES}")
BAN = Subject(listings.CAPACITY_BANS, "participant type starts ends reason")
COMPLAINT = Subject(
    listings.CAPACITY_COMPLAINTS,
    "code participant received due state subject description evidence answer",
    "code",
    CODE,
)

_BID_LINE = re.compile(r"(.+?)[\s;]+(\d\d?)(?:-(\d\d?))?[\s;]+([^\s;]+)[\s;]+([^\s;]+)", re.ASCII)


def _bid_lines(text: str) -> list[tuple[str, int, str, str]]:
    """The figures stay as they were typed, to be judged like those of a file."""
    rows = []
    for line in filter(None, map(str.strip, text.splitlines())):
        if not (found := _BID_LINE.fullmatch(line)):
            raise ValueError(line)
        name, first, last, quantity, price = found.groups()
        if not (hours := range(int(first), int(last or first) + 1)):
            raise ValueError(line)
        rows += [(name, hour, quantity, price) for hour in hours]
    return rows


def _participant(order: Order) -> str:
    return order.user.party or str(order.values["participant"])


def _bid(order: Order) -> Verdict:
    header = "participant", "day", "direction", "bid_id", "hour", "quantity_mw", "price_eur"
    same = _participant(order), order.values["day"], order.values["direction"]
    rows = ((*same, *row) for row in order.values["bids"])
    return hand_in_form(order, BIDS.kind, as_typed(header, rows, ";"))[1]


def _withdraw_bids(order: Order) -> str:
    which = order.values["day"], order.values["session"], order.values["direction"]
    return order.site.capacity.bidding.withdraw(order.tx, _participant(order), *which, order.reason)


def _complain(order: Order) -> Verdict:
    row = {**order.values, "participant": _participant(order), "date": romanian_date(order.tx.now)}
    return hand_in_row(order, COMPLAINTS.kind, row, ";")[1]


def _answer(order: Order, *, agreed: bool) -> str:
    answer = order.site.capacity.complaints.answer
    return answer(order.tx, order.record["code"], order.reason, agreed=agreed)


def _move(order: Order) -> str:
    day, session = order.record["day"], order.record["session"]
    times = {name: order.values[name] for name in GATES.split()}
    return order.site.capacity.changes.move(order.tx, day, session, order.reason, **times)


def _cancel(order: Order) -> str:
    day, session = order.record["day"], order.record["session"]
    return order.site.capacity.changes.cancel(order.tx, day, session, order.reason)


def _suspend(order: Order) -> str:
    suspend = order.site.capacity.standing.suspend
    return suspend(order.tx, _participant(order), order.values["starts"], order.reason)


def _withdraw(order: Order) -> str:
    withdraw = order.site.capacity.standing.withdraw
    return withdraw(order.tx, _participant(order), order.values["starts"], order.reason)


def _remedy(order: Order) -> str:
    remedy = order.site.capacity.standing.remedy
    return remedy(order.tx, order.record["participant"], order.values["date"], order.reason)


def _readmit(order: Order) -> str:
    return order.site.capacity.standing.readmit(order.tx, order.record["participant"], order.reason)


_PARTICIPANT = Field("participant", CODE)
_DIRECTION = Field("direction", choices=list(Direction))
_BAN_FIELDS = _PARTICIPANT, Field("starts", DAY, required=False)
_BID_LINES = FieldType("textarea", _bid_lines, "Write each line like this: A 1-4 20 3.50")

_BID = Action(
    "place-bids",
    "Bid",
    "They replace all earlier bids for the same session and direction. A receipt follows at once.",
    _bid,
    fields=[
        Field("day", DAY),
        _DIRECTION,
        Field("bids", _BID_LINES, "On each line: name, hour or hours, MW, EUR. Like A 1-4 20 3.50"),
    ],
    audience=PARTIES,
    needs_reason=False,
)
_COMPLAIN = Action(
    "complain",
    "Complain",
    "Registers a complaint about the capacity auction. Its receipt goes by mail.",
    _complain,
    fields=[
        *(Field(name) for name in ("contact_name", "contact_email", "contact_phone", "subject")),
        Field("description", PROSE),
        Field("evidence", PROSE),
    ],
    audience=PARTIES,
    needs_reason=False,
)


def _for_staff(action: Action, name: str, label: str) -> Action:
    fields = [_PARTICIPANT, *action.fields]
    return replace(action, name=name, label=label, fields=fields, audience=OPERATORS)


ACTIONS = [
    _BID,
    _for_staff(_BID, "enter-bids", "Enter bids"),
    Action(
        "withdraw-bids",
        "Withdraw bids",
        "Withdraws all your bids for one session and direction, while bidding is open.",
        _withdraw_bids,
        fields=[Field("day", DAY), Field("session", NUMBER), _DIRECTION],
        audience=PARTIES,
        needs_reason=False,
    ),
    _COMPLAIN,
    _for_staff(_COMPLAIN, "register-complaint", "Register a complaint"),
    Action(
        "agree-complaint",
        "Agreed",
        "The party is sent the reason.",
        partial(_answer, agreed=True),
        on=COMPLAINT,
        offered=lambda row: row["state"] != ComplaintState.AGREED,
    ),
    Action(
        "dispute-complaint",
        "No agreement",
        "The party is sent the reason.",
        partial(_answer, agreed=False),
        on=COMPLAINT,
        offered=lambda row: row["state"] == ComplaintState.OPEN,
    ),
    Action(
        "move-auction",
        "Move",
        "Give the times that change, in CET/CEST. All participants are sent them and the reason.",
        _move,
        on=AUCTION,
        offered=lambda row: row["state"] in RUNNING,
        fields=[Field(name, TIME, required=False) for name in GATES.split()],
    ),
    Action(
        "cancel-auction",
        "Cancel",
        "Its bids and rights become void, for good. All participants are sent the reason.",
        _cancel,
        on=AUCTION,
        offered=lambda row: row["state"] != AuctionState.CANCELLED,
    ),
    Action(
        "suspend-bidder",
        "Suspend",
        "It cannot bid from that day, or from today. It is sent the reason.",
        _suspend,
        fields=_BAN_FIELDS,
    ),
    Action(
        "withdraw-bidder",
        "Withdraw a participant",
        "It cannot bid from that day, or from today. It is sent the reason.",
        _withdraw,
        fields=_BAN_FIELDS,
    ),
    Action(
        "remedy-suspension",
        "Remedied",
        "The suspension ends on the fifth working day after this date. The participant is told.",
        _remedy,
        on=BAN,
        offered=lambda ban: (ban["type"], ban["ends"]) == (Ban.SUSPENSION, None),
        fields=[Field("date", DAY)],
    ),
    Action(
        "readmit-bidder",
        "Readmit",
        "Lifts at once all that bars this participant from bidding.",
        _readmit,
        on=BAN,
        offered=lambda ban: ban["ends"] is None or ban["type"] == Ban.EXCLUSION,
    ),
]

_SUPPLY = Advice("Supply what it lacks. It then goes by itself.", link="/capacity/invoices")
_REMIND = Advice("Load the latest statement, or remind the participant.", link="/capacity/invoices")
_ASK = Advice("Ask the TSO, then dismiss this.", link="/capacity")

ADVICE = {
    "capacity-offer-late": _ASK,
    offering.NOT_HELD: _ASK,
    nominating.IN_PART: _ASK,
    curtailing.IN_PART: _ASK,
    "bidder-unknown": Advice("Tell those concerned, then dismiss this."),
    invoicing.WAITS: _SUPPLY,
    collection.NO_RATE: _SUPPLY,
    collection.OVERDUE: _REMIND,
    collection.INTEREST_OVERDUE: _REMIND,
    complaints.OPEN: Advice(
        "Look into it with the participant, and record the outcome.",
        COMPLAINT,
        "/capacity/complaints?code={}",
    ),
}
