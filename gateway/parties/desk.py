"""What a procedure needs in order to send something in the operator's name."""

from dataclasses import dataclass, replace
from datetime import date

from gateway.calendar import romanian_date
from gateway.engine.documents import Document, identity_of
from gateway.engine.routing import Router
from gateway.engine.transaction import Transaction
from gateway.parties.operator import Operator
from gateway.resources import Resources

ANSWER = "answer"
"""The kind of our answer to what a participant has sent."""
NOTICE = "notice"
"""The kind of a letter to a participant that should reach a person."""
INVOICE, SIGNED_INVOICE = "invoice", "signed-invoice"
"""The kinds of any procedure's invoice, as UBL and as PDF."""


@dataclass(frozen=True)
class Desk:
    operator: Operator
    router: Router
    resources: Resources

    def text(self, template: str, **fields: object) -> str:
        return self.resources.template(template).safe_substitute(
            fields, operator=self.operator.name
        )

    def notify(
        self,
        tx: Transaction,
        participant: str,
        key: str,
        title: str,
        text: str,
        *,
        cause: int | None,
        obligation: int | None = None,
        encloses: tuple[int, ...] = (),
    ) -> int:
        """`key` tells this notice from all others, and must be safe in a file name."""
        notice = letter(NOTICE, key, title, text, romanian_date(tx.now), participant)
        identity = replace(notice.identity, key=f"{participant} {key}")
        notice = replace(notice, identity=identity, encloses=encloses)
        return self.router.issue(tx, [notice], cause=cause, obligation=obligation)[0]


def letter(kind: str, key: str, title: str, text: str, day: date, party: str | None) -> Document:
    """A text that is a file in a folder, and the body of a mail."""
    content, name = text.encode(), "_".join(filter(None, [kind, day.isoformat(), party, key]))
    return Document(identity_of(kind, key, 1, title, content), f"{name}.txt", content, day, party)
