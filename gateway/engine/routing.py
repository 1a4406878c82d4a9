"""Stores the documents that we issue, and queues a delivery along each of their routes."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import select

from gateway.engine import alerts, documents, numbering, standstill
from gateway.engine.documents import Document
from gateway.engine.procedure import Outgoing
from gateway.engine.schema import DeliveryState, MessageState, deliveries, messages, payloads
from gateway.engine.transaction import Transaction
from gateway.formats.problems import Problem, Rejected


@dataclass(frozen=True)
class Route:
    destination: str
    approval: bool = False


class Heading(NamedTuple):
    """The columns of a message that routing reads."""

    id: int
    kind: str
    outgoing_name: str
    document: str
    version: int
    party: str | None
    expires: datetime | None

    @classmethod
    def load(cls, tx: Transaction, message: int) -> "Heading":
        query = select(*messages.c[cls._fields]).where(messages.c.id == message)
        return cls._make(tx.execute(query).one())


class Router:
    def __init__(self, routes: Mapping[str, Sequence[Route]]) -> None:
        self.routes = routes
        self.kinds: dict[str, Outgoing] = {}

    def issue(
        self,
        tx: Transaction,
        issued: Sequence[Document],
        *,
        cause: int | None,
        obligation: int | None = None,
    ) -> list[int]:
        """Returns the new messages. Delivering them all meets the `obligation`."""
        documents.versions(tx, (document.identity.document for document in issued))
        return [self._issue(tx, document, cause, obligation) for document in issued]

    def _issue(
        self, tx: Transaction, document: Document, cause: int | None, obligation: int | None
    ) -> int:
        identity = document.identity
        if twin := documents.twin_of(tx, identity):
            raise Rejected(Problem(f"conflict: {identity.title} has gone out as message {twin}"))
        sha256 = hashlib.sha256(document.content).hexdigest()
        message = tx.insert(
            messages,
            time=tx.now,
            direction="out",
            kind=identity.kind,
            name=document.name,
            size=len(document.content),
            sha256=sha256,
            state=MessageState.ISSUED,
            cause=cause,
            obligation=obligation,
        )
        tx.insert(payloads, message=message, content=document.content)
        text = f"Issued {identity.title}, version {identity.version}, as {document.name}."
        tx.log("issued", text, message=message, party=document.party, sha256=sha256)
        self.send(tx, message, document)
        return message

    def send(self, tx: Transaction, message: int, document: Document) -> None:
        """Sends a stored message out as this document."""
        identity = document.identity
        kind, held = self.kinds[identity.kind], document.held
        if kind.moves_money or kind.is_numbered:
            standstill.check(tx)
        if kind.is_numbered:
            numbering.check_unused(tx, identity.key)
            held = held or numbering.doubt(tx, identity.key)
        documents.record(tx, identity, message)
        heading = Heading(
            message,
            identity.kind,
            document.name,
            document.revises or identity.document,
            identity.version,
            document.party,
            document.expires,
        )
        tx.change(
            messages,
            message,
            title=identity.title,
            day=document.day,
            outgoing_name=document.name,
            document=heading.document,
            version=identity.version,
            party=document.party,
            expires=document.expires,
            encloses=document.encloses or None,
        )
        self.route(tx, heading, held=held)

    def route(self, tx: Transaction, message: Heading, *, held: str | None = None) -> None:
        routes = self.routes.get(message.kind)
        if routes is None and message.kind != alerts.KIND:
            text = (
                f"{message.outgoing_name} goes nowhere: no route has the kind {message.kind}. "
                f"Add one, then run `gateway route {message.id} --reason WHY`."
            )
            alerts.report(tx, alerts.Alert(alerts.NO_ROUTE, str(message.id), text))
        main = self.main_destination(message.kind)
        for route in routes or ():
            is_copy = main is not None and route.destination != main
            self.queue(
                tx,
                message,
                Route(route.destination, approval=True) if held and not is_copy else route,
                is_copy=is_copy,
                detail=None if is_copy else held,
                expires=None if is_copy else message.expires,
            )

    def main_destination(self, kind: str) -> str | None:
        """The one that the kind names or, if no route leads there, the first route's."""
        named = self.kinds[kind].main_destination
        routed = [route.destination for route in self.routes.get(kind, ())]
        return routed[0] if named and routed and named not in routed else named

    def queue(self, tx: Transaction, message: Heading, route: Route, **columns: Any) -> int:
        delivery = tx.insert(
            deliveries,
            message=message.id,
            destination=route.destination,
            document=message.document,
            state=DeliveryState.HELD if route.approval else DeliveryState.WAITING,
            changed=tx.now,
            **columns,
        )
        action, how = (
            ("held", "is held for approval") if route.approval else ("queued", "is queued")
        )
        why = f": {columns['detail']}" if columns.get("detail") else ""
        text = f"Delivery {delivery} of {message.outgoing_name} to {route.destination} {how}{why}."
        tx.log(action, text, message=message.id, party=message.party)
        return delivery
