"""Decodes a text file as UTF-8, UTF-16 or Windows-1250, and never as a mixture of them."""

import codecs
import re
from dataclasses import dataclass

from gateway.formats.problems import Problem

_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF8: "UTF-8",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_LEGACY = "Windows-1250"
_ROMANIAN_LETTER = re.compile("[ăâîșțşţĂÂÎȘȚŞŢ]")

# ĂŞ and ÎŞ, as in ORĂŞENESC, are two letters of Windows-1250 that happen to be valid UTF-8.
_SURELY_UTF8 = re.compile("[^\x00-\x7f\ufffd\u00ea\u03aa]")

# No word in a Latin alphabet has so many accented letters in a row; one in Cyrillic does.
_OTHER_ALPHABET = re.compile(rb"[\xa1-\xff]{5}")


@dataclass(frozen=True)
class Decoded:
    """Text that is good enough to find a header in, even if `problems` forbid using it."""

    text: str
    problems: tuple[Problem, ...] = ()
    notes: tuple[Problem, ...] = ()


def decode(data: bytes) -> Decoded:
    encoding = _marked(data) or _unmarked(data)
    try:
        text, whole = data.decode(encoding), True
    except UnicodeDecodeError:
        text, whole = data.decode(encoding, "replace"), False
    text = _unframed(text)
    if encoding == _LEGACY:
        if whole and not _OTHER_ALPHABET.search(data):
            return Decoded(text, notes=(Problem(f"it is not Unicode, and was read as {_LEGACY}"),))
        return Decoded(text, (Problem(f"it is neither Unicode nor {_LEGACY}; save it as UTF-8"),))
    if whole:
        return Decoded(text)
    cause = f"the file is {encoding}, but this row holds bytes that are not; retype the row"
    lines = enumerate(re.split(r"\r\n|\r|\n", text), 1)
    return Decoded(text, tuple(Problem(cause, f"row {n}") for n, line in lines if "\ufffd" in line))


def _unframed(text: str) -> str:
    """Without the byte-order mark, and the Ctrl-Z with which DOS programs end a file."""
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _unmarked(data: bytes) -> str:
    start = data[:4096]
    if start[1::2].count(0) > len(start) / 4:
        return "UTF-16-LE"
    if start[::2].count(0) > len(start) / 4:
        return "UTF-16-BE"
    if data.isascii():
        return "UTF-8"
    text = data.decode("UTF-8", "replace")
    strays = text.count("\ufffd") - data.count("\ufffd".encode())
    if not strays or _ROMANIAN_LETTER.search(text) or len(_SURELY_UTF8.findall(text)) >= strays:
        return "UTF-8"
    return _LEGACY
