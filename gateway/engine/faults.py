"""Puts an error into words for an alert. One that nobody foresaw also goes to the diagnostics."""

import structlog
from sqlalchemy.exc import DBAPIError

from adapters.port import Unreachable
from gateway.engine.databases import is_outage
from gateway.formats.problems import Rejected, printable
from gateway.resources import BadResource

log = structlog.get_logger()


def cause_of(error: Exception) -> str:
    if isinstance(error, Unreachable | BadResource | Rejected):
        return printable(str(error)).rstrip(".")
    if outage := outage_behind(error):
        first_line = str(outage.orig).strip().partition("\n")[0]
        return printable(f"the database has failed ({first_line})")
    log.error("unexpected error", exc_info=error)
    first_line = str(error).partition("\n")[0]
    return printable(f"an unexpected error ({type(error).__name__}: {first_line})")


def is_store_failure(error: Exception) -> bool:
    """Then the work in hand is not at fault, and its transaction must not go on."""
    return outage_behind(error) is not None


def outage_behind(error: BaseException | None) -> DBAPIError | None:
    # On a full disk SQLite ends the transaction itself, and the error that surfaces is only
    # that the savepoint is gone.
    while error and not (isinstance(error, DBAPIError) and is_outage(error)):
        error = error.__cause__ or error.__context__
    return error if isinstance(error, DBAPIError) else None
