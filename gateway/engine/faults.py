"""Puts an error into words for an alert. One that nobody foresaw also goes to the diagnostics."""

import structlog

from adapters.port import Unreachable
from gateway.engine.transaction import printable
from gateway.formats.problems import Rejected
from gateway.resources import BadResource

log = structlog.get_logger()


def cause_of(error: Exception) -> str:
    if isinstance(error, Unreachable | BadResource | Rejected):
        return printable(str(error)).rstrip(".")
    log.error("unexpected error", exc_info=error)
    first_line = str(error).partition("\n")[0]
    return printable(f"an unexpected error ({type(error).__name__}: {first_line})")
