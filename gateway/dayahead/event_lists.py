"""Each participant's own part of the event log, as a file: the Lista de înregistrări (5.4.2.6)."""

from collections import Counter

from sqlalchemy import select

from gateway.calendar import utc_text
from gateway.dayahead.edition import own_document, revised
from gateway.dayahead.gates import participants_of
from gateway.dayahead.tables import event_lists, issued
from gateway.engine.routing import Router
from gateway.engine.schema import Record, events
from gateway.engine.transaction import Transaction
from gateway.formats.confirmations import Written
from gateway.formats.tables import write_table

KIND = "event-list"

_COLUMNS = "seq", "time", "actor", "action", "party", "message", "text", "hash"


def send(tx: Transaction, router: Router, edition: Record) -> None:
    """Each list goes on where that participant's last one ended, so together they are whole."""
    tx.chain_events()
    listed = {row.party: row for row in tx.execute(select(event_lists))}
    sent = issued(tx, KIND, edition.day)
    times_listed = Counter(row.party for row in sent if row.version == edition.version)
    lists = []
    for participant in participants_of(tx, edition):
        before = listed.get(participant)
        own = events.c.party == participant, events.c.seq > (before.last_seq if before else 0)
        rows = tx.execute(select(*events.c[_COLUMNS]).where(*own).order_by("seq")).all()
        if not rows:
            continue
        table = write_table(_COLUMNS, ((r.seq, utc_text(r.time), *r[2:]) for r in rows), bom=True)
        file = Written.plain(table)
        document = own_document(KIND, edition.day, participant, edition.version, file, "csv")
        earlier = times_listed[participant]
        lists.append(revised(document, earlier + 1) if earlier else document)
        if before:
            tx.change(event_lists, before.id, last_seq=rows[-1].seq)
        else:
            tx.insert(event_lists, party=participant, last_seq=rows[-1].seq)
    router.issue(tx, lists, cause=None)
