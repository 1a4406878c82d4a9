"""Reads the TSO's reasons, and finds their words in mappings/reason-codes.toml."""

from collections.abc import Mapping
from dataclasses import dataclass

from gateway.formats import xml
from gateway.formats.code_lists import meanings_of
from gateway.formats.schedule.fields import Field
from gateway.resources import Resources

REASON = Field("Reason")

_CODE = Field("ReasonCode", "code")
_TEXT = Field("ReasonText", "text")
_MAPPING = "mappings/reason-codes.toml"


@dataclass(frozen=True)
class Reason:
    code: str
    text: str

    @classmethod
    def read(cls, element: xml.Element) -> "Reason":
        return cls(_CODE.text(element).upper(), " ".join(_TEXT.text(element).split()))

    def in_words(self, meanings: Mapping[str, str]) -> str:
        meaning = meanings.get(self.code, "a code unknown to the gateway")
        words = f"{self.code} ({meaning})" if self.code else "a reason without a code"
        return f'{words}, "{self.text}"' if self.text else words


def reasons_of(parent: xml.Element) -> tuple[Reason, ...]:
    """Those of this level only."""
    return tuple(map(Reason.read, REASON.all(parent)))


def reason_meanings(resources: Resources) -> Mapping[str, str]:
    """The words for each code. Raises BadResource if the site's own file cannot be used."""
    return meanings_of(_MAPPING, resources)
