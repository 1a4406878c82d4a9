"""What every part of the procedure needs in order to send something in the operator's name."""

import hashlib
from dataclasses import dataclass
from datetime import date

from gateway.engine.documents import Document, Identity
from gateway.engine.routing import Router
from gateway.parties.operator import Operator
from gateway.resources import Resources


@dataclass(frozen=True)
class Desk:
    operator: Operator
    router: Router
    resources: Resources

    def text(self, template: str, **fields: object) -> str:
        return self.resources.template(template).safe_substitute(
            fields, operator=self.operator.name
        )


def letter(kind: str, key: str, title: str, text: str, day: date, party: str | None) -> Document:
    """A text that is a file in a folder, and the body of a mail."""
    content = text.encode()
    identity = Identity(kind, key, 1, hashlib.sha256(content).hexdigest(), title)
    name = "_".join(filter(None, [kind, day.isoformat(), party, key]))
    return Document(identity, f"{name}.txt", content, day, party)
