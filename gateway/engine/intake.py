"""Takes files from one source. A file leaves its source only after its bytes are committed."""

import gc
import hashlib
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from threading import Event

import structlog
from sqlalchemy import delete, select

from adapters.endpoint import SourceSettings
from adapters.port import Arrival, Batch, Receipt, Source
from gateway.engine import alerts, bounces, contents, documents, receiving
from gateway.engine.alerts import Alert
from gateway.engine.contents import Contents
from gateway.engine.faults import cause_of, is_store_failure
from gateway.engine.judging import FILE_REJECTED, Examined, Judge, Verdict, as_rejection
from gateway.engine.report import Progress, Report, count_verdicts
from gateway.engine.schema import MessageState, leftovers, messages
from gateway.engine.store import Store
from gateway.engine.transaction import Transaction, slices
from gateway.engine.unpacking import Unpacker
from gateway.formats.problems import printable

log = structlog.get_logger()

_UNPACKED_AT_ONCE = 32 * 2**20
"""A batch of small archives could fill any memory, so it is committed in parts."""
_COLLECT_AFTER = 32 * 2**20
"""Files end up in reference cycles, and the collector counts objects, not their bytes."""


@dataclass(frozen=True)
class _File:
    arrival: Arrival
    contents: Contents

    @cached_property
    def key(self) -> str:
        """This very copy at the source, with this very content."""
        return hashlib.sha256(f"{self.arrival.key!a} {self.contents.sha256}".encode()).hexdigest()

    def set_aside(self, error: Exception) -> "_File":
        """Its bytes alone, with nothing that a procedure could act on or answer."""
        name, rejection = self.contents.examined.name, as_rejection(error)
        bare = Examined(name, rejection=rejection, may_be_answered=False)
        contents = replace(Contents.of(bare, self.contents.content), is_untrusted=True)
        return _File(replace(self.arrival, bounce=None), contents)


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
    _uncollected: int = 0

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

    @cached_property
    def _unpacker(self) -> Unpacker:
        return Unpacker(self.settings.openpgp)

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
                stuck += self._take(batch, vanished, report)
                self._uncollected += sum(arrival.size for arrival in batch.arrivals)
                if self._uncollected > _COLLECT_AFTER:
                    self._collect_garbage()
            if self.stop.is_set():
                return
        if patient:
            self._forget(vanished)

    def _collect_garbage(self) -> None:
        gc.collect()
        self._uncollected = 0

    def _examine(self, arrival: Arrival) -> Contents | None:
        name, content = printable(arrival.name), arrival.content
        if arrival.refusal or content is None:
            refused = Examined(name).refused((arrival.refusal or "unread").rstrip("."))
            return Contents.of(refused, content)
        unpack = self._unpacker.mail_body if arrival.only_if_known else self._unpacker.unpack
        return contents.examine(self.judge, unpack(name, content), self.settings.accepts)

    def _take(self, batch: Batch, vanished: set[str], report: Report) -> list[str]:
        receipts: dict[str, Receipt] = {}
        files, unpacked = list[_File](), 0
        for done, arrival in enumerate(batch.arrivals):
            self.progress(f"Taking in from {self.name}", done, len(batch.arrivals))
            if unpacked > _UNPACKED_AT_ONCE:
                receipts |= self._commit(files, None, report)
                files, unpacked = [], 0
                self._collect_garbage()
            if found := self._examine(arrival):
                files.append(_File(arrival, found))
                unpacked += sum(len(each.content or b"") for each in found.all()) - arrival.size
                del found  # Or it would stay in memory while the next is unpacked.
        receipts |= self._commit(files, batch.bookmark, report)
        self.progress(f"Taking in from {self.name}", len(batch.arrivals), len(batch.arrivals))
        vanished -= receipts.keys()

        # Only now may the files go. After a crash here, `leftovers` tells them from new ones.
        stayed = self.source.acknowledge(list(receipts.values()))
        self._forget({key for key in receipts if receipts[key].arrival.key not in stayed})
        return [
            f"{printable(arrival.name)} is stored, but cannot be cleared from the source "
            f"{self.name}: {stayed[arrival.key]}."
            for arrival in (receipt.arrival for receipt in receipts.values())
            if arrival.key in stayed
        ]

    def _commit(
        self, files: list[_File], bookmark: str | None, report: Report
    ) -> dict[str, Receipt]:
        """A file that breaks its batch is found, and set aside: it would break it at every poll."""
        try:
            return self._commit_together(files, bookmark, report)
        except Exception as error:
            if is_store_failure(error) or not files:
                raise
            if len(files) == 1:
                return self._commit_together([files[0].set_aside(error)], bookmark, report)
        receipts: dict[str, Receipt] = {}
        for file in files:
            receipts |= self._commit([file], bookmark if file is files[-1] else None, report)
        return receipts

    def _commit_together(
        self, files: list[_File], bookmark: str | None, report: Report
    ) -> dict[str, Receipt]:
        with self.store.write() as tx:
            stored = self._leftovers(tx)
            new = [f for f in files if f.key not in stored and not self._seen_before(tx, f)]
            ids, verdicts = self._store(tx, new)
            for key, (message, *inside) in ids.items():
                stored[key] = contents.note_rejections(tx, message, inside, verdicts)
            if bookmark is not None:
                tx.set_fact(f"bookmark {self.name}", bookmark)
        states = {message: str(verdict.state) for message, verdict in verdicts.items()}
        count_verdicts(report, states)
        if states:
            log.info("files taken", source=self.name, **Counter(states.values()))
            self.on_stored()
        return {file.key: _receipt(file, stored.get(file.key)) for file in files}

    def _store(
        self, tx: Transaction, files: list[_File]
    ) -> tuple[dict[str, list[int]], dict[int, Verdict]]:
        """Gives each file's message, followed by those of the files inside it."""
        # Look everything up first: a query between two inserts would split their batch.
        senders = {file.arrival.sender for file in files if file.arrival.sender}
        by_sender = {sender: self.parties_of_sender(tx, sender) for sender in senders}
        outgoing = (each.examined.outgoing for file in files for each in file.contents.all())
        documents.versions(tx, (document.identity.document for document in outgoing if document))
        alerts.open_subjects(tx, FILE_REJECTED)
        unjudged: dict[int, Examined] = {}

        def store(arrival: Arrival, found: Contents, container: int | None) -> Iterator[int]:
            examined = self._from_sender(found, arrival, by_sender)
            if not (arrival.refusal or found.is_untrusted):
                examined = self.judge.as_paper(examined, found.content, self.settings.accepts)
            message = receiving.store(
                tx,
                examined,
                found.content,
                size=arrival.size if found.content is None else len(found.content),
                sha256=found.sha256,
                source=self.name,
                sender=arrival.sender,
                container=container,
            )
            if arrival.bounce and bounces.report(tx, arrival.bounce, message):
                examined = replace(examined, alerts_if_rejected=False)
            unjudged[message] = examined
            yield message
            for inner in found.inside:
                yield from store(arrival, inner, message)

        ids = {file.key: list(store(file.arrival, file.contents, None)) for file in files}
        for key, (message, *_) in ids.items():
            tx.insert(leftovers, source=self.name, key=key, message=message)
        return ids, self.judge.judge(tx, unjudged)

    def _from_sender(
        self, found: Contents, arrival: Arrival, by_sender: Mapping[str, frozenset[str]]
    ) -> Examined:
        """Whatever ties the source or the sender to a party holds for every file inside."""
        examined, sender = found.examined, arrival.sender
        if arrival.automatic or (sender and arrival.refusal):
            examined = replace(examined, may_be_answered=False)
        if self.settings.party:
            return examined.sent_by(frozenset({self.settings.party.upper()}))
        if not sender or arrival.refusal:
            return examined
        if found.is_wrapping:
            return examined.sent_by(by_sender[sender])
        return self._mailed(examined, sender, by_sender[sender])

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
        # By the files inside: a server that moves a mail may rebuild it.
        ours = select(messages.c.id).where(messages.c.source == self.name).limit(1)
        return all(
            tx.execute(ours.where(messages.c.sha256 == each.sha256)).first()
            for each in file.contents.all()
            if not (each.is_wrapping and each.inside)
        )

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
    # An accepted file has a reason only if something inside it was rejected.
    if verdict and verdict.state in (MessageState.REJECTED, MessageState.ACCEPTED):
        return Receipt(file.arrival, tuple((verdict.reason or "").splitlines()))
    return Receipt(file.arrival)
