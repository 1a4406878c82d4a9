"""Reads our own mail server's verdict on a sender (Authentication-Results, RFC 8601)."""

import re

_TOKEN = re.compile(r'\\.|[()"]|[^\\()"]+', re.DOTALL)
_HARMLESS = re.compile(r"[\w.@+-]*")
_PAIR = re.compile(r"(?<!\S)([^\s=]+)\s*=\s*(\S*)")
_DOMAIN_PROPERTIES = {"dkim": ("header.d", "header.i"), "spf": ("smtp.mailfrom",)}


def doubt_about(sender: str, headers: list[str], authserv_id: str) -> str | None:
    """Why the mail cannot be taken as coming from `sender`, or None if it can.

    Only the topmost header counts: a sender can write any of those below it.
    """
    if not headers:
        return "it has no Authentication-Results header"
    plain = _without_comments_and_quotes(headers[0])
    if plain is None:
        return "its Authentication-Results header is malformed"
    clauses = plain.lower().split(";")
    author = "" if "=" in clauses[0] else "".join(clauses.pop(0).split()[:1])
    if author != authserv_id.lower():
        return f"its Authentication-Results header is by {author!r}, not by {authserv_id!r}"

    domain = sender.rpartition("@")[2]
    verdicts = [pairs for clause in clauses if (pairs := _PAIR.findall(clause))]
    if any(pairs[0] == ("dmarc", "fail") for pairs in verdicts):
        return "it failed DMARC"
    if any(_vouches_for(domain, pairs) for pairs in verdicts):
        return None
    return f"our server found no DMARC, DKIM or SPF pass for {domain}"


def _vouches_for(domain: str, pairs: list[tuple[str, str]]) -> bool:
    (method, result), properties = pairs[0], dict(pairs[1:])
    if result != "pass" or len(properties) < len(pairs) - 1:
        return False
    method = method.removesuffix("/1")
    if method == "dmarc":
        return _aligned(properties.get("header.from", domain), domain)
    named = [properties[name] for name in _DOMAIN_PROPERTIES.get(method, ()) if name in properties]
    return bool(named) and _aligned(named[0], domain)


def _aligned(identity: str, domain: str) -> bool:
    shorter, longer = sorted((identity.rpartition("@")[2], domain), key=len)
    return shorter == longer or ("." in shorter and longer.endswith(f".{shorter}"))


def _without_comments_and_quotes(header: str) -> str | None:
    """Both may repeat what the sender chose, such as `; dmarc=pass`. None if one is left open."""
    plain: list[str] = []
    quoted: list[str] | None = None
    depth = 0
    for token in _TOKEN.findall(header):
        if quoted is not None:
            if token == '"':
                text, quoted = "".join(quoted), None
                plain.append(text if _HARMLESS.fullmatch(text) else "?")
            else:
                quoted.append(token)
        elif token == "(":
            depth += 1
        elif token == ")":
            if not depth:
                return None
            depth -= 1
            plain.append(" ")
        elif depth:
            continue
        elif token == '"':
            quoted = []
        else:
            plain.append("?" if token.startswith("\\") else token)
    return None if depth or quoted is not None else "".join(plain)
