"""Fits names and details into the few characters that every bank takes."""

import re
import unicodedata
from functools import lru_cache

# What NFKD leaves alone but has a plain spelling. `&` becomes `+`, which needs no language.
_SPELLINGS = str.maketrans(
    {"&": "+", ";": ",", "ß": "ss", "ı": "i"}
    | {"æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O"}
    | {"đ": "dj", "Đ": "Dj", "ł": "l", "Ł": "L", "€": "EUR"}
    | dict.fromkeys("_‐‒–—−", "-")
    | dict.fromkeys('"`‘’‚“”„«»', "'")
    | dict.fromkeys("\\⁄", "/")
    | dict.fromkeys("[{", "(")
    | dict.fromkeys("]}", ")")
)
_FOREIGN = re.compile(r"[^A-Za-z0-9/?:().,'+ -]")


def transliterate(text: str, limit: int) -> str:
    """At most `limit` characters of the bank's set. One with no spelling becomes a space."""
    plain = _FOREIGN.sub(lambda found: _spelling(found[0]), text)
    return " ".join(plain.split())[:limit].rstrip()


def require_plain(text: str) -> str:
    if foreign := _FOREIGN.search(text):
        raise ValueError(f"{text} holds {foreign[0]!r}, which a bank may replace or refuse")
    return text


@lru_cache(maxsize=1024)
def _spelling(character: str) -> str:
    parts = (c for c in unicodedata.normalize("NFKD", character) if not _is_unspoken(c))
    return _FOREIGN.sub(" ", "".join(parts).translate(_SPELLINGS))


def _is_unspoken(character: str) -> bool:
    """An accent, or an invisible mark such as a soft hyphen: neither parts a word."""
    return unicodedata.category(character) in ("Mn", "Cf")
