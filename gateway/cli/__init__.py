"""The `gateway` command: a thin face over the site's operations."""

import sys

from typer.main import get_command

from gateway.cli import logs
from gateway.cli.root import app
from gateway.cli.screen import say_error
from gateway.errors import NotPossible, SettingsError


def main() -> None:
    """Exits with 0 if all is well, 1 if something did not hold, 2 for wrong usage or settings."""
    logs.configure()
    try:
        get_command(app)(prog_name="gateway")
    except (SettingsError, NotPossible) as error:
        say_error(str(error))
        sys.exit(2)
    except Exception as error:
        say_error(_in_words(error))
        sys.exit(1)


def _in_words(error: Exception) -> str:
    from sqlalchemy.exc import DBAPIError

    from gateway.engine.faults import cause_of, outage_behind

    if isinstance(error, DBAPIError):
        return f"The database has failed: {str((outage_behind(error) or error).orig).strip()}"
    if isinstance(error, OSError):
        return f"{error.filename or 'The system says'}: {error.strerror or error}."
    return f"The gateway has met {cause_of(error)}."
