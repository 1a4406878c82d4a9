"""The namespaces of UBL 2.1, and the text that its elements can hold."""

NAMESPACE_PREFIX = "urn:oasis:names:specification:ubl:schema:xsd:"
AGGREGATES = f"{NAMESPACE_PREFIX}CommonAggregateComponents-2"
BASICS = f"{NAMESPACE_PREFIX}CommonBasicComponents-2"


def one_line(text: str) -> str:
    """With single spaces, and without the control characters that XML cannot hold."""
    return " ".join("".join(c for c in text if c.isprintable() or c.isspace()).split())
