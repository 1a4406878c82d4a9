"""Schedules for the TSO, in the ESS and the CIM style: written by us, or read as made."""

from gateway.formats.schedule.model import ReceivedSchedule, Schedule, Series, TsoProfile
from gateway.formats.schedule.reading import SCHEDULES
from gateway.formats.schedule.writing import write_schedule

__all__ = ["SCHEDULES", "ReceivedSchedule", "Schedule", "Series", "TsoProfile", "write_schedule"]
