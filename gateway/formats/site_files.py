"""Reads a mapping or template that a site may have edited."""

from pathlib import Path

from gateway.resources import BadResource


def read_text(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig")
    except UnicodeDecodeError:
        raise BadResource(f"{path}: it is not UTF-8; save it in that encoding") from None
    except OSError as error:
        raise BadResource(f"{path}: it cannot be read: {error.strerror}") from None
