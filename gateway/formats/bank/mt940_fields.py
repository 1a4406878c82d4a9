"""Cuts an MT940 file into statements, and each into its tagged fields."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

from gateway.formats.bank.notes import Notes
from gateway.formats.problems import Problem, Rejected
from gateway.formats.tables.encoding import decode

# A tag may follow SWIFT's block headers on their line.
TAG = re.compile(r"(?:[^:{]*\{.*\{4:|\{4:)?[\s\x01\ufeff]*:([0-9]{2}[A-Z]?|NS):")

OPENING = ("60F", "60M", "60")
CLOSING = ("62F", "62M", "62")

_CONTROL = re.compile(r"[\x00-\x08\x0a-\x1f\x7f]")
_UNLIKELY = re.compile(r"[^\x00-\x7făâîșşțţáéíóöőúüűäß]", re.IGNORECASE)
_HEADING = ("20", "21", "25", "25P", "28", "28C", *OPENING)
_AMONG_ENTRIES = frozenset({"61", "86", "NS", "64", "65", *OPENING, *CLOSING})


@dataclass(frozen=True, slots=True)
class Field:
    tag: str
    lines: list[str]
    number: int

    @property
    def value(self) -> str:
        """Of a field that has one line. What follows it is the frame around a message."""
        return self.lines[0].strip()

    @property
    def place(self) -> str:
        return f"line {self.number}"

    def refusal(self, cause: str) -> Rejected:
        return Rejected(Problem(cause, self.place))


def text_of(data: bytes, notes: Notes) -> str:
    """Tags and figures are ASCII, so a wrong guess at a code page can only garble a name."""
    decoded = decode(data)
    if not (decoded.notes or decoded.problems):
        return decoded.text
    notes.add("it is not plain Unicode, so accented letters may come out wrong")
    if b":25:" not in data:
        return decoded.text
    return min(decoded.text, data.decode("cp852"), key=lambda text: len(_UNLIKELY.findall(text)))


def statements_in(text: str) -> Iterator[list[Field]]:
    fields: list[Field] = []
    closed = padded = False
    for number, raw in enumerate(io.StringIO(text, newline=None), 1):
        line = _CONTROL.sub("", raw)
        # Blanks after a balance show that those at the end of any line are padding, not text.
        if line.startswith(":60"):
            padded = line[-1].isspace()
        if padded:
            line = line.rstrip()
        found = TAG.match(line)
        in_narrative = bool(fields) and fields[-1].tag == "86" and not closed
        # A narrative may wrap inside a time, and leave a line that begins like ":20:15".
        if found and (found[1] in _AMONG_ENTRIES or not in_narrative):
            if closed and found[1] in (*_HEADING, "61"):
                yield fields
                fields, closed = [], False
            fields.append(Field(found[1], [line[found.end() :]], number))
            closed = closed or found[1] in CLOSING
        elif fields and line:
            fields[-1].lines.append(line)
    if fields:
        yield fields
