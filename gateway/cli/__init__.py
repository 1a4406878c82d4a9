"""The `gateway` command: a thin face over the site's operations."""

import sys
from collections.abc import Callable
from functools import cache

from sqlalchemy.exc import DBAPIError
from typer.main import get_command

from gateway.cli import (
    bank,
    capacity,
    console,
    dayahead,
    deciding,
    disputes,
    files,
    intraday,
    looking,
    month,
    running,
    upkeep,
    users,
)
from gateway.cli.root import app
from gateway.cli.screen import say_error
from gateway.engine.decisions import NotPossible
from gateway.engine.faults import cause_of, outage_behind
from gateway.errors import SettingsError

for _commands in running, console, files, looking, deciding, upkeep:
    app.add_typer(_commands.commands)
app.add_typer(users.commands, name="users", rich_help_panel="Run")
for _name, _group in {
    "day-ahead": dayahead.day_ahead,
    "transfer": dayahead.transfer,
    "intraday": intraday.intraday,
    "mandates": intraday.mandates,
    "guarantees": intraday.guarantees,
    "bank": bank.bank,
    "month": month.month_end,
    "disputes": disputes.disputes,
    "capacity": capacity.capacity,
}.items():
    app.add_typer(_group, name=_name, rich_help_panel="Procedures")


@cache
def _command() -> Callable[..., object]:
    """Calling `app` itself would build every command anew each time."""
    return get_command(app)


def main() -> None:
    """Exits with 0 if all is well, 1 if something did not hold, 2 for wrong usage or settings."""
    try:
        _command()(prog_name="gateway")
    except (SettingsError, NotPossible) as error:
        say_error(str(error))
        sys.exit(2)
    except DBAPIError as error:
        say_error(f"The database has failed: {str((outage_behind(error) or error).orig).strip()}")
        sys.exit(1)
    except OSError as error:
        say_error(f"{error.filename or 'The system says'}: {error.strerror or error}.")
        sys.exit(1)
    except Exception as error:
        say_error(f"The gateway has met {cause_of(error)}.")
        sys.exit(1)
