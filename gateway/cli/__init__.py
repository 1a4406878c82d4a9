"""The `gateway` command: a thin face over the site's operations."""

import re
import sys

from typer.main import get_command

from gateway.cli import logs
from gateway.cli.root import app
from gateway.cli.screen import say_error
from gateway.errors import NotPossible, SettingsError
from gateway.formats.problems import printable

_SURROGATE = re.compile("[\udc80-\udcff]")


def main() -> None:
    """Exits with 0 if all is well, 1 if something did not hold, 2 for wrong usage or settings."""
    logs.configure()
    try:
        get_command(app)(prog_name="gateway")
    except (SettingsError, NotPossible) as error:
        say_error(str(error))
        sys.exit(2)
    except Exception as error:
        # Only now, because a file's name may be in any encoding.
        garbled = [printable(word) for word in sys.argv[1:] if _SURROGATE.search(word)]
        if garbled and isinstance(error, UnicodeEncodeError):
            say_error(f"{garbled[0]} is not UTF-8. Set the terminal to it, and type that again.")
            sys.exit(2)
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
