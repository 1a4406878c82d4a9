"""Takes files from one source. A file leaves its source only after its bytes are committed."""

import hashlib
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from threading import Event

import structlog
from sqlalchemy import delete, select

from adapters.endpoint import SourceSettings
from adapters.port import Arrival, Batch, Receipt, Source
from gateway.engine import alerts, documents, receiving
from gateway.engine.alerts import Alert
from gateway.engine.faults import cause_of
from gateway.engine.judging import FILE_REJECTED, Examined, Judge, Verdict
from gateway.engine.report import Progress, Report
from gateway.engine.schema import MessageState, leftovers, messages
from gateway.engine.store import Store
from gateway.engine.transaction import Transaction, printable, slices

log = structlog.get_logger()


@dataclass(frozen=True)
class _File:
    arrival: Arrival
    sha256: str | None
    examined: Examined

    @property
    def key(self) -> str:
        """This very copy at the source, with this very content."""
        return hashlib.sha256(f"{self.arrival.key!a} {self.sha256}".encode()).hexdigest()


@dataclass
class Intake:
    name: str
    settings: SourceSettings
    source: Source
    store: Store
    judge: Judge
    parties_of_sender: Callable[[Transaction, str], frozenset[str]]
    staff: Collection[str]
    on_stored: Callable[[], None]
    """Called after each commit, so that delivery need not wait for the rest of the source."""
    stop: Event
    progress: Progress
    _connected: bool = False

    def poll(self, *, patient: bool) -> Report:
        """Takes in what is there, unless another process is doing so. Stays connected."""
        with self.store.try_lock(f"source-{self.name}") as held:
            if not held:
                return Report()
            report, stuck, down = Report(), list[str](), None
            # A connection that has lain idle may have been dropped, which is no cause for alarm.
            for may_be_stale in (True, False) if self._connected else (False,):
                try:
                    self._take_all(report, stuck, patient)
                    break
                except Exception as error:
                    self.close()
                    if not may_be_stale:
                        down = f"The source {self.name} cannot be read: {cause_of(error)}."
                        report.faults.append(down)
            report.faults += stuck
            self._tell(down, stuck)
            return report

    @property
    def is_connected(self) -> bool:
        return self._connected

    def close(self) -> None:
        self._connected = False
        self.source.close()

    def _take_all(self, report: Report, stuck: list[str], patient: bool) -> None:
        with self.store.read() as tx:
            bookmark = tx.fact(f"bookmark {self.name}")
            left = select(leftovers.c.key).where(leftovers.c.source == self.name)
            vanished = set(tx.execute(left).scalars())
        if not self._connected:
            self.source.connect()
            self._connected = True
        for batch in self.source.collect(bookmark, patient=patient):
            stuck += (f"In the source {self.name}, {obstacle}" for obstacle in batch.obstacles)
            if batch.arrivals or batch.bookmark not in (None, bookmark):
                files = self._examine(batch.arrivals)
                vanished -= {file.key for file in files}
                stuck += self._take(files, batch, report)
            if self.stop.is_set():
                return
        if patient:
            self._forget(vanished)

    def _examine(self, arrivals: Sequence[Arrival]) -> list[_File]:
        files: list[_File] = []
        for arrival in arrivals:
            self.progress(f"Taking in from {self.name}", len(files), len(arrivals))
            name, content = printable(arrival.name), arrival.content
            if arrival.refusal or content is None:
                examined = Examined(name).refused((arrival.refusal or "unread").rstrip("."))
            else:
                examined = self.judge.examine(name, content, self.settings.accepts)
            if arrival.only_if_known and not examined.incoming:
                continue
            if arrival.automatic or (arrival.sender and arrival.refusal):
                examined = replace(examined, may_be_answered=False)
            sha256 = None if content is None else hashlib.sha256(content).hexdigest()
            files.append(_File(arrival, sha256, examined))
        return files

    def _take(self, files: list[_File], batch: Batch, report: Report) -> list[str]:
        with self.store.write() as tx:
            stored = self._leftovers(tx)
            new = [f for f in files if f.key not in stored and not self._seen_before(tx, f)]
            ids, verdicts = self._store(tx, new)
            stored |= {key: verdicts[message] for key, message in ids.items()}
            if batch.bookmark is not None:
                tx.set_fact(f"bookmark {self.name}", batch.bookmark)
        self.progress(f"Taking in from {self.name}", len(files), len(files))
        states = Counter(str(verdict.state) for verdict in verdicts.values())
        report.files += states
        if states:
            log.info("files taken", source=self.name, **states)
            self.on_stored()

        # Only now may the files go. After a crash here, `leftovers` tells them from new ones.
        stayed = self.source.acknowledge([_receipt(f, stored.get(f.key)) for f in files])
        self._forget({file.key for file in files if file.arrival.key not in stayed})
        return [
            f"{file.examined.name} is stored, but cannot be cleared from the source {self.name}: "
            f"{stayed[file.arrival.key]}."
            for file in files
            if file.arrival.key in stayed
        ]

    def _store(
        self, tx: Transaction, files: list[_File]
    ) -> tuple[dict[str, int], dict[int, Verdict]]:
        # Look everything up first: a query between two inserts would split their batch.
        senders = {file.arrival.sender for file in files if file.arrival.sender}
        by_sender = {sender: self.parties_of_sender(tx, sender) for sender in senders}
        outgoing = (file.examined.outgoing for file in files)
        documents.versions(tx, (document.identity.document for document in outgoing if document))
        alerts.open_subjects(tx, FILE_REJECTED)

        ids, unjudged = {}, {}
        for file in files:
            arrival, examined = file.arrival, file.examined
            if self.settings.party:
                examined = examined.sent_by(frozenset({self.settings.party.upper()}))
            elif arrival.sender and not arrival.refusal:
                examined = self._mailed(examined, arrival.sender, by_sender[arrival.sender])
            if not arrival.refusal:
                examined = self.judge.as_paper(examined, arrival.content, self.settings.accepts)
            ids[file.key] = message = receiving.store(
                tx,
                examined,
                arrival.content,
                size=arrival.size,
                sha256=file.sha256,
                source=self.name,
                sender=arrival.sender,
            )
            tx.insert(leftovers, source=self.name, key=file.key, message=message)
            unjudged[message] = examined
        return ids, self.judge.judge(tx, unjudged)

    def _mailed(self, file: Examined, sender: str, parties: frozenset[str]) -> Examined:
        """Being an allowed sender is not enough to speak for a party: its former address is one."""
        speaks_for_a_party = file.incoming and file.incoming.from_parties
        if speaks_for_a_party and not parties and sender not in map(str.lower, self.staff):
            file = file.refused(f"{sender} is neither a party's registered address nor staff's")
            return replace(file, may_be_answered=False)
        return file.sent_by(parties)

    def _leftovers(self, tx: Transaction) -> dict[str, Verdict]:
        query = select(leftovers.c.key, messages.c.name, messages.c.state, messages.c.reason)
        rows = tx.execute(query.join(messages).where(leftovers.c.source == self.name))
        return {row.key: Verdict(row.name, row.state, row.reason) for row in rows}

    def _seen_before(self, tx: Transaction, file: _File) -> bool:
        """Old mail that is read again must not undo later master data, nor be judged afresh."""
        if not file.arrival.replayed:
            return False
        same = messages.c.sha256 == file.sha256, messages.c.source == self.name
        return tx.execute(select(messages.c.id).where(*same).limit(1)).first() is not None

    def _forget(self, keys: set[str]) -> None:
        if keys:
            ours = delete(leftovers).where(leftovers.c.source == self.name)
            with self.store.write() as tx:
                for some in slices(keys):
                    tx.execute(ours.where(leftovers.c.key.in_(some)))

    def _tell(self, down: str | None, stuck: list[str]) -> None:
        prefix = f"{self.name}:"
        present = [Alert("file-stuck", prefix + printable(text), text) for text in stuck]
        codes = {"source-down"} if down else {"source-down", "file-stuck"}
        if down:
            present.append(Alert("source-down", prefix, down))
        with self.store.read() as tx:
            known = {s for code in codes for s in alerts.open_subjects(tx, code)}
        if {s for s in known if s.startswith(prefix)} != {alert.subject for alert in present}:
            for alert in present:
                log.warning(alert.code, why=alert.text)
            with self.store.write() as tx:
                alerts.reconcile(tx, codes, present, prefix=prefix)


def forget_removed_sources(tx: Transaction, sources: Collection[str]) -> None:
    for code in "source-down", "file-stuck":
        for subject in alerts.open_subjects(tx, code):
            if subject.partition(":")[0] not in sources:
                alerts.close(tx, code, subject, "its source is no longer in the settings")


def _receipt(file: _File, verdict: Verdict | None) -> Receipt:
    if verdict and verdict.state == MessageState.REJECTED:
        return Receipt(file.arrival, (verdict.reason or "").splitlines())
    return Receipt(file.arrival)
