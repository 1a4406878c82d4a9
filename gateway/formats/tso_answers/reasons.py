"""Reads the TSO's reasons, and finds their words in mappings/reason-codes.toml."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from gateway.formats import xml
from gateway.formats.schedule.fields import Field
from gateway.resources import SHIPPED, BadResource, Resources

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
    # The site's file is read each time, so that a mended one counts without a restart.
    own = resources.own(_MAPPING)
    return {**_shipped(), **_load(own)} if own else _shipped()


@cache
def _shipped() -> Mapping[str, str]:
    return _load(SHIPPED / _MAPPING)


def _load(path: Path) -> dict[str, str]:
    try:
        toml = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError:
        raise BadResource(f"{path}: it is not UTF-8; save it in that encoding") from None
    except OSError as error:
        raise BadResource(f"{path}: it cannot be read: {error.strerror}") from None
    except tomllib.TOMLDecodeError as error:
        raise BadResource(f"{path}: {error}") from None
    codes = toml.pop("codes", {})
    if toml or not isinstance(codes, dict):
        raise BadResource(f"{path}: every line must stand under the heading [codes]")
    for code, meaning in codes.items():
        if not isinstance(meaning, str) or not meaning.strip():
            raise BadResource(f'{path}: {code} needs its meaning in quotes, as in {code} = "words"')
    return {code.upper(): " ".join(meaning.split()) for code, meaning in codes.items()}
