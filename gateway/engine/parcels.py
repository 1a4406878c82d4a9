"""Packs a delivery for its adapter: the bytes, and the letter that goes with them by mail."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from string import Template

from sqlalchemy import select

from adapters.port import Letter, Parcel
from gateway.engine import bounces, site_ids
from gateway.engine.procedure import Mail, Outgoing
from gateway.engine.queue import Delivery
from gateway.engine.schema import messages, payloads
from gateway.engine.transaction import Transaction, slices


@dataclass(frozen=True)
class Packer:
    operator: str
    staff: tuple[str, ...]
    kinds: Mapping[str, Outgoing]
    template: Template

    def pack(
        self, tx: Transaction, rows: Sequence[Delivery], *, by_mail: bool
    ) -> dict[int, Parcel]:
        """The parcels by delivery. A payload that no longer has its hash is left out."""
        enclosed = {row.id: row.encloses or [] if by_mail else [] for row in rows}
        files = _intact(tx, {m for row in rows for m in (row.message, *enclosed[row.id])})
        return {
            row.id: self.parcel(
                tx,
                row,
                files[row.message][1],
                self._recipients(tx, row) if by_mail else (),
                tuple(files[message] for message in enclosed[row.id]),
            )
            for row in rows
            if files.keys() >= {row.message, *enclosed[row.id]}
        }

    def parcel(
        self,
        tx: Transaction,
        row: Delivery,
        content: bytes = b"",
        to: tuple[str, ...] = (),
        enclosures: tuple[tuple[str, bytes], ...] = (),
    ) -> Parcel:
        kind = self.kinds.get(row.kind)
        subject = row.title[0].upper() + row.title[1:]
        if kind and kind.as_mail and content:
            mail = kind.as_mail(row.name, row.day, content)
        else:
            subject += f", version {row.version}"
            fields = {"name": row.name, "sha256": row.sha256, "operator": self.operator}
            mail = Mail(self.template.safe_substitute(fields | {"title": subject}))
        if enclosures:
            mail = replace(mail, enclosures=mail.enclosures + enclosures)
        # The same on a resend, so that the partner's system can tell that it has it already.
        message_id = bounces.message_id(tx, row.message, row.destination)
        return Parcel(
            label=f"{site_ids.current(tx)}-{row.id}",
            attempt=row.attempts,
            name=row.name,
            content=content,
            letter=Letter(
                subject, date=row.time, message_id=message_id, recipients=to, **vars(mail)
            ),
            party=row.party,
            settled_recipients=frozenset([*row.reached, *row.refused]),
        )

    def _recipients(self, tx: Transaction, row: Delivery) -> tuple[str, ...]:
        """Looked up at each attempt, so that a mended address takes effect on a retry."""
        kind = self.kinds.get(row.kind)
        if kind is None or kind.address_of is None:
            return self.staff
        address = kind.address_of(tx, row.party)
        return (address,) if address else ()


def _intact(tx: Transaction, wanted: set[int]) -> dict[int, tuple[str, bytes]]:
    query = select(*messages.c["id", "name", "sha256"], payloads.c.content).join(payloads)
    return {
        row.id: (row.name, row.content)
        for some in slices(wanted)
        for row in tx.execute(query.where(messages.c.id.in_(some))).all()
        if hashlib.sha256(row.content).hexdigest() == row.sha256
    }
