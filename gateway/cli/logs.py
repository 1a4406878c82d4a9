"""Diagnostics go to standard error: readable on a terminal, JSON elsewhere."""

import logging
import sys
import traceback
import warnings
from pathlib import Path

import structlog
from structlog.typing import EventDict, Processor, WrappedLogger


def configure() -> None:
    terminal = sys.stderr.isatty()
    common: list[Processor] = [
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper("%H:%M:%S" if terminal else "iso", utc=not terminal),
        _place_of_error,
        structlog.dev.ConsoleRenderer() if terminal else structlog.processors.JSONRenderer(),
    ]
    structlog.configure(
        processors=common,
        wrapper_class=structlog.make_filtering_bound_logger(logging.INFO),
        # Looked up for each line: a progress bar puts its own stream in place while it shows.
        logger_factory=lambda *_: structlog.WriteLogger(sys.stderr),
    )
    libraries = logging.StreamHandler()
    libraries.setFormatter(structlog.stdlib.ProcessorFormatter(processors=[_plain, *common]))
    logging.basicConfig(level=logging.ERROR, handlers=[libraries], force=True)
    # What one library finds dated in another is nothing that staff could act on.
    warnings.filterwarnings("ignore", module=r"pyhanko\b")
    # Their failures reach the log as the adapter's, in words.
    for library in "paramiko", "gnupg":
        logging.getLogger(library).setLevel(logging.CRITICAL)


def _plain(logger: WrappedLogger, name: str, event: EventDict) -> EventDict:
    return {key: value for key, value in event.items() if not key.startswith("_")}


def _place_of_error(logger: WrappedLogger, name: str, event: EventDict) -> EventDict:
    """The error and where it arose, on one line and without any local value."""
    error = event.pop("exc_info", None)
    if isinstance(error, tuple):
        error = error[1]
    if isinstance(error, BaseException):
        frames = traceback.extract_tb(error.__traceback__)[-6:]
        event["error"] = f"{type(error).__name__}: {error}".partition("\n")[0]
        event["at"] = " > ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames)
    return event
