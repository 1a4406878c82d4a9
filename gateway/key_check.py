"""Finds the OpenPGP keys of a site that cannot be used, or soon will not be."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from adapters.passwords import password_problems
from adapters.port import Refused
from gateway.config import Config

NOTICE = timedelta(days=30)


@dataclass(frozen=True)
class KeyFindings:
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def check_keys(config: Config, now: datetime) -> KeyFindings:
    findings = KeyFindings()
    for name, endpoint in config.endpoints():
        if (settings := endpoint.openpgp) is None:
            continue
        from adapters.keyring import Gpg, survey

        findings.problems.extend(f"{name}: {p}" for p in password_problems(settings.passphrase))
        try:
            keys = survey(Gpg(settings.home), settings.needed_keys())
        except Refused as refusal:
            findings.problems.append(f"{name}: {refusal}")
            continue
        for key in keys:
            if key.flaw:
                findings.problems.append(f"{name}: {key}")
            elif key.expires and key.expires < now + NOTICE:
                findings.warnings.append(f"{name}: {key}")
    return findings
