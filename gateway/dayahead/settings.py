"""The day-ahead timetable, and how the TSO wants its schedule."""

from datetime import time
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from adapters.endpoint import Settings
from gateway.formats import identifiers

Eic = Annotated[str, AfterValidator(identifiers.eic)]


class DayAheadSettings(Settings):
    timetable: Literal["current", "2004"] = Field(
        "current", description="Today's timetable, in CET, or that of 2004, in Romanian time."
    )
    confirmations_by: time | None = Field(
        None, description="In place of the timetable's 13:05 or 12:00, in its time zone."
    )
    contestations_until: time | None = Field(
        None, description="In place of the timetable's 13:25 or 12:30, in its time zone."
    )
    later_contestations_until: time | None = Field(
        None, description="For a corrected day, in place of the timetable's 13:25 or 13:00."
    )
    notifications_by: time | None = Field(
        None, description="In place of the timetable's 14:30 or 13:30, in its time zone."
    )
    binding_at: time = Field(
        time(15), description="When notifications become binding, in the timetable's time zone."
    )
    step_minutes: int = Field(
        20, ge=0, description="The least time to contest after sending, and the time to correct."
    )
    warning_minutes: int = Field(
        10, ge=0, description="How long before a deadline an alert says that it is near."
    )
    national_zone: str = Field("RO", description="The zone of the results that the TSO schedules.")
    border_zones: dict[str, Eic] = Field(
        {}, description="Other zones' EICs, to find them in ENTSO-E's prices: `{HU = \"10Y…\"}`."
    )


class TransferSettings(Settings):
    request_days: int = Field(2, ge=1, description="Working days after the day, for Table 1.")
    reply_days: int = Field(1, ge=1, description="Working days after Table 1, for Table 2.")
    same_day_until: time = Field(
        time(14, 30),
        description="A Table 2 that comes by this Romanian time is confirmed that day.",
    )
    phone: str = Field("021 3035 823", description="The TSO's number, for the phone-call tasks.")


class TsoSettings(Settings):
    destination: str = Field(
        "tso", description="Which destination is the TSO. A schedule's other routes are copies."
    )
    answer_minutes: int = Field(
        30, ge=0, description="How long the TSO may stay silent on a schedule. 0 awaits no answer."
    )
    style: Literal["ess", "cim"] = Field(
        "ess", description="ESS ScheduleMessage v3r1, or CIM Schedule_MarketDocument 5.2."
    )
    eic: Eic = Field("10XRO-TEL------2", description="The receiver of schedules.")
    area: Eic = Field("10YRO-TEL------P", description="The national zone's EIC.")
    sender_role: Literal["A08", "A01", "A11"] = Field(
        "A08", description="Our role: BRP, trade responsible party or market operator."
    )
    aggregation: Literal["A03", "A01"] = Field(
        "A03", description="The series' object aggregation: party or area."
    )
