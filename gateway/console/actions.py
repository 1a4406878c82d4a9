"""An action, declared as data, and the one way in which every action is carried out."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gateway.app import Gateway
from gateway.console import access
from gateway.console.access import Audience
from gateway.console.fields import FILE, NUMBER, PROSE, Field, FieldType
from gateway.console.logins import Notice
from gateway.console.users import User
from gateway.engine.decisions import Decisions
from gateway.engine.judging import Verdict
from gateway.engine.schema import MessageState
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.listings import Listing, Record
from gateway.site import Site

REASON = Field("reason", PROSE)
SECOND_PERSON = "This takes a second person: you had a hand in it yourself."


@dataclass(frozen=True, eq=False)
class Subject:
    """A sort of record that actions are taken on. Any table of them shows the actions that fit."""

    listing: Listing
    columns: str
    """What a form shows of one, for the person to check before deciding."""
    key: str = "id"
    key_type: FieldType = NUMBER

    def find(self, tx: Transaction, user: User, key: object, by: str = "") -> Record | None:
        """Of several with that key, the latest. `by` names another column to look it up in."""
        query = access.visible(user, self.listing.query)
        query = query.where(query.selected_columns[by or self.key] == key)
        row = tx.execute(query.order_by(self.listing.order.desc()).limit(1)).first()
        return row._asdict() if row else None


@dataclass(frozen=True)
class Order:
    """All that an operation is given. `record` is empty if the action has no subject."""

    site: Site
    decisions: Decisions
    user: User
    records: Sequence[Record]
    """Just one, unless the action takes them `together`."""
    values: Mapping[str, Any]

    @property
    def record(self) -> Record:
        return self.records[0]

    @property
    def tx(self) -> Transaction:
        return self.decisions.tx

    @property
    def reason(self) -> str:
        return self.decisions.reason


@dataclass(frozen=True)
class Action:
    name: str
    label: str
    effect: str
    """What will happen, as the form says it."""
    operation: Callable[[Order], str | Verdict]
    on: Subject | None = None
    offered: Callable[[Record], bool] = lambda record: True
    """Where to show its button. The operation itself refuses what does not fit."""
    fields: Sequence[Field] = ()
    audience: Audience = access.OPERATORS
    needs_reason: bool = True
    second_person: Callable[[Site, Transaction, Record], Collection[str]] | None = None
    """Finds the actors who had a hand in the record. None of them may take the action."""
    singly: bool = False
    """Whether what is typed can be true of only one record."""
    together: bool = False
    """Whether the operation is called once for all the chosen records, and not once for each."""
    is_proposal: bool = False
    """Set by `proposals.in_two_steps`, so that the form can say so."""

    @property
    def path(self) -> str:
        return f"/actions/{self.name}"

    @property
    def form(self) -> list[Field]:
        return [*self.fields, REASON] if self.needs_reason else [*self.fields]

    @property
    def takes_file(self) -> bool:
        return any(field.type is FILE for field in self.fields)

    def records(
        self, site: Site, tx: Transaction, user: User, keys: Sequence[object]
    ) -> list[Record]:
        """Raises NotPossible unless this user may take the action on every one of them."""
        if self.on is None:
            return [{}]
        records = [record for key in keys if (record := self.on.find(tx, user, key))]
        if not records or len(records) < len(keys):
            raise NotPossible("Choose at least one row that is still there.")
        if self.singly and records[1:]:
            raise NotPossible("Choose just one row for this.")
        for record in records:
            involved = self.second_person(site, tx, record) if self.second_person else ()
            if any(map(user.is_actor, involved)):
                raise NotPossible(SECOND_PERSON)
        return records

    def take(
        self, gateway: Gateway, user: User, keys: Sequence[object], values: Mapping[str, Any]
    ) -> list[Notice]:
        """As on the command line, it takes effect for all the records or for none."""
        reason = values[REASON.name] if self.needs_reason else self.label
        with gateway.deciding(user.actor, reason) as decisions:
            records = self.records(gateway.site, decisions.tx, user, keys)
            return [
                as_notice(self.operation(Order(gateway.site, decisions, user, some, values)))
                for some in ([records] if self.together else [[record] for record in records])
            ]


def as_notice(outcome: str | Verdict) -> Notice:
    if isinstance(outcome, str):
        return Notice(outcome)
    return Notice(outcome.text, ok=outcome.state != MessageState.REJECTED)
