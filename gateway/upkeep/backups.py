"""Writes a store to a backup file, and brings one back. The file is SQLite, whatever the store."""

import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import URL

from adapters.local import sync_folder
from gateway.calendar import local_text
from gateway.engine import audit, copying, queue, site_ids, standstill
from gateway.engine.audit import Audit
from gateway.engine.report import Progress
from gateway.engine.schema import DeliveryState as State
from gateway.engine.schema import deliveries
from gateway.engine.store import CLOSED, Clock, Store, exists
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible

_TAKEN = "backup taken"
_SQLITE = b"SQLite format 3\0"


@dataclass(frozen=True)
class Backups:
    url: URL
    rehearsal: bool
    clock: Clock
    actor: str
    progress: Progress

    def take(self, file: Path) -> Audit:
        """From one consistent view, which holds up no writer. The audit is that of the copy."""
        if file.exists():
            raise NotPossible(f"{file} exists, and is not overwritten.")
        file.parent.stat()  # So that a missing folder is named, and not the draft inside it.
        if not exists(self.url):
            raise NotPossible(f"There is no store at {copying.in_words(self.url)}.")
        with closing(self._open(self.url)) as store, _draft_in(file.parent) as draft:
            with store.read() as tx, copying.filling(_url(draft)) as target:
                copying.copy(tx.connection, target, self.progress)
                marks = Transaction(target, tx.now, self.actor)
                marks.set_fact(_TAKEN, local_text(tx.now))
                # Used as it is, it would send again all that has left since.
                marks.set_fact(
                    CLOSED, "This store is a backup. Bring it back with `gateway restore`."
                )
                marks.finish()
            with closing(self._open(_url(draft), even_if_closed=True)) as copy, copy.read() as tx:
                result = audit.verify(tx, self.progress)
            _publish(draft, file)
            with store.write(self.actor) as tx:
                head = f"{result.events}:{result.head}"
                tx.log("backup-taken", f"The store is copied to {file.name}, up to event {head}.")
        return result

    def restore(self, file: Path, scratch: Path, reason: str, *, despite_faults: bool) -> str:
        """The store appears whole and at a standstill, or not at all."""
        with file.open("rb") as start:
            if start.read(len(_SQLITE)) != _SQLITE:
                raise NotPossible(f"{file} is not a backup of the gateway's.")
        with _draft_in(scratch) as draft:
            # An older format is brought up to date, which must not change the backup itself.
            shutil.copyfile(file, draft)
            with closing(self._open(_url(draft), even_if_closed=True)) as store:
                with store.write(self.actor) as tx:
                    if not (taken := tx.fact(_TAKEN)):
                        raise NotPossible(f"{file} was not written by `gateway backup`.")
                    faults = audit.verify(tx, self.progress).faults
                    if faults and not despite_faults:
                        advice = "Use another backup or, if there is none, add --despite-faults."
                        raise NotPossible("\n".join([*faults, advice]))
                    text = _stand_still(tx, f"{file.name}, taken at {taken}", len(faults), reason)
                with store.read() as tx, copying.filling(self.url) as target:
                    copying.copy(tx.connection, target, self.progress)
        return text

    def _open(self, url: URL, *, even_if_closed: bool = False) -> Store:
        return Store(url, self.clock, rehearsal=self.rehearsal, even_if_closed=even_if_closed)


def _stand_still(tx: Transaction, backup: str, faults: int, reason: str) -> str:
    for fact in CLOSED, _TAKEN:
        tx.drop_fact(fact)
    text = (
        f"The store is restored from {backup}. It ends at event {tx.head()[0]}"
        + (f", and has {faults} faults. " if faults else ". ")
        + f"Temporary files named .{site_ids.renew(tx)}-*.part are no longer this site's."
    )
    tx.log(standstill.RESTORED, f"{text} Reason: {reason}")

    rows = tx.execute(queue.DELIVERIES.where(deliveries.c.state.in_(queue.UNFINISHED))).all()
    # Its temporary file proves nothing now: a later attempt may have removed it.
    unsure = {"state": State.UNCERTAIN, "changed": tx.now, "detail": "it was staged at the backup"}
    for row in queue.move(tx, rows, deliveries.c.state == State.STAGED, **unsure):
        queue.record(tx, row, "uncertain", f"may or may not have arrived: {row.detail}.")
    # So that no correction takes one of them back as if it had certainly not left.
    doubted = queue.move(tx, rows, ~deliveries.c.may_have_left, may_have_left=True)
    standstill.begin(tx, [row.id for row in doubted if row.state in queue.UNSENT])
    return text


@contextmanager
def _draft_in(folder: Path) -> Iterator[Path]:
    with TemporaryDirectory(prefix=".gateway-", suffix=".part", dir=folder) as scratch:
        yield Path(scratch, "store.db")


def _publish(draft: Path, file: Path) -> None:
    draft.chmod(0o600)
    with draft.open("rb") as written:
        os.fsync(written.fileno())
    draft.rename(file)
    sync_folder(str(file.parent))


def _url(file: Path) -> URL:
    return URL.create("sqlite", database=str(file))
