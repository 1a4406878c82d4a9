"""Finds the words for a bank's reason code in mappings/bank-reasons.toml."""

from gateway.formats.code_lists import meanings_of
from gateway.resources import Resources

_MAPPING = "mappings/bank-reasons.toml"


def reason_in_words(code: str | None, resources: Resources) -> str:
    """A phrase with the code in it, like "not enough funds (AM04)"."""
    if not (code := " ".join((code or "").split())):
        return "the bank gives no reason"
    meaning = meanings_of(_MAPPING, resources).get(code.upper(), "a reason unknown to the gateway")
    return f"{meaning} ({code})"


def check_reasons(resources: Resources) -> None:
    """Raises BadResource if the site's own list cannot be used."""
    meanings_of(_MAPPING, resources)
