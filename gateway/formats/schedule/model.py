"""What a schedule holds, and the choices that differ from one TSO to another."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from gateway.formats.problems import Problem


@dataclass(frozen=True)
class Series:
    """Mean MW in each quarter-hour of the delivery day. `in_party` buys from `out_party`."""

    id: str
    version: int
    in_party: str
    out_party: str
    quantities: tuple[Decimal, ...]


@dataclass(frozen=True)
class Schedule:
    id: str
    version: int
    delivery_day: date
    series: tuple[Series, ...]


@dataclass(frozen=True)
class TsoProfile:
    """How the TSO wants its schedules. The defaults name Transelectrica and Romania."""

    style: Literal["ess", "cim"] = "ess"
    receiver: str = "10XRO-TEL------2"
    area: str = "10YRO-TEL------P"
    sender_role: str = "A08"
    aggregation: str = "A03"


@dataclass(frozen=True)
class ReceivedSchedule:
    """A schedule as read. With `objections` it may not go to the TSO, and its series may have
    zeros where the file gives no usable value. A nomination quotes a capacity agreement.
    """

    schedule: Schedule
    sender: str
    receiver: str
    is_nomination: bool
    objections: tuple[Problem, ...]
    fingerprint: str
