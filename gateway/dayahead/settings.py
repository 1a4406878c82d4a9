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
    notifications_by: time | None = Field(
        None, description="In place of the timetable's 14:30 or 13:30, in its time zone."
    )
    correction_minutes: int = Field(
        20, ge=0, description="The least time allowed for sending a corrected day's documents."
    )
    warning_minutes: int = Field(
        10, ge=0, description="How long before a deadline an alert says that it is near."
    )
    national_zone: str = Field("RO", description="The zone of the results that the TSO schedules.")


class TsoSettings(Settings):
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
