"""Reads OpenSSH's known_hosts format.

Paramiko's own reader would trust a revoked key, and only one key of each type for a host.
"""

import hmac
from base64 import b64decode
from fnmatch import fnmatchcase


def trusted_keys(known_hosts: str, host: str, port: int) -> dict[bytes, str]:
    """The type of each public key that the text vouches for at this address."""
    name = host.lower() if port == 22 else f"[{host.lower()}]:{port}"
    trusted, revoked = {}, set()
    for line in known_hosts.splitlines():
        try:
            match line.split():
                case ["@revoked", _, _, key, *_]:
                    revoked.add(b64decode(key))
                case [hosts, key_type, key, *_] if hosts[0] not in "#@" and _names(hosts, name):
                    trusted[b64decode(key)] = key_type
        except ValueError:
            continue
    return {key: key_type for key, key_type in trusted.items() if key not in revoked}


def _names(hosts: str, name: str) -> bool:
    if hosts.startswith("|1|"):
        salt, digest = map(b64decode, hosts.removeprefix("|1|").split("|"))
        return hmac.digest(salt, name.encode(), "sha1") == digest
    matching = [
        pattern
        for pattern in hosts.lower().split(",")
        if fnmatchcase(name, pattern.removeprefix("!").replace("[", "[[]"))
    ]
    return bool(matching) and not any(pattern.startswith("!") for pattern in matching)
