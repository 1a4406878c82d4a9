"""Fits names and details into the few characters that every bank takes."""

import re
import unicodedata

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
    if _FOREIGN.search(text):
        letters = (c for c in unicodedata.normalize("NFKD", text) if not _is_unspoken(c))
        text = _FOREIGN.sub(" ", "".join(letters).translate(_SPELLINGS))
    return " ".join(text.split())[:limit].rstrip()


def _is_unspoken(character: str) -> bool:
    """An accent, or an invisible mark such as a soft hyphen: neither parts a word."""
    return unicodedata.category(character) in ("Mn", "Cf")
