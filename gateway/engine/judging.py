"""Gives each stored file its verdict: accepted, waiting, duplicate or rejected."""

from collections.abc import Collection, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

import structlog
from sqlalchemy import select

from gateway.engine import alerts, documents, standstill
from gateway.engine.documents import Document
from gateway.engine.faults import cause_of, is_store_failure
from gateway.engine.procedure import (
    Case,
    Duplicate,
    Incoming,
    MustWait,
    NeedsApproval,
    OtherKind,
    Procedure,
)
from gateway.engine.routing import Router
from gateway.engine.schema import MessageState, messages
from gateway.engine.transaction import Transaction
from gateway.formats.problems import Problem, Rejected, printable
from gateway.formats.reading import File, Reading, recognise
from gateway.resources import Resources

log = structlog.get_logger()

UNKNOWN = "unknown"
FILE_REJECTED = "file-rejected"


@dataclass(frozen=True)
class Examined:
    """All that can be known of a file without the store."""

    name: str
    incoming: Incoming[Any] | None = None
    reading: Reading[Any] | None = None
    outgoing: Document | None = None
    transformed: bool = False
    """Whether what goes out is other bytes than came in, and so a message of its own."""
    rejection: Rejected | None = None
    parties: frozenset[str] = frozenset()
    may_be_answered: bool = True
    alerts_if_rejected: bool = True

    @property
    def kind(self) -> str:
        if isinstance(self.rejection, OtherKind):
            return self.rejection.kind
        return self.incoming.reader.kind if self.incoming else UNKNOWN

    @property
    def party(self) -> str | None:
        """Whose events these are. Nobody's, if several parties share the sender's address."""
        return min(self.parties) if len(self.parties) == 1 else None

    def refused(self, cause: str) -> "Examined":
        return replace(self, outgoing=None, rejection=Rejected(Problem(cause)))

    def sent_by(self, parties: frozenset[str]) -> "Examined":
        file = replace(self, parties=parties) if parties else self
        if parties and self.incoming and not self.incoming.from_parties:
            who = " or ".join(sorted(parties))
            return file.refused(f"it came from {who}, and a party may not send a {self.kind} file")
        return file


@dataclass(frozen=True)
class Verdict:
    name: str
    state: MessageState
    reason: str | None
    text: str = ""
    """What the log says of it."""


class Judge:
    def __init__(self, procedures: Sequence[Procedure], router: Router, resources: Resources):
        self.kinds = {kind.reader.kind: kind for each in procedures for kind in each.incoming}
        self._answerers = [each.answer_rejection for each in procedures if each.answer_rejection]
        self.papers = next((each.papers for each in procedures if each.papers), None)
        self._of_money = {
            kind.reader.kind for each in procedures if each.moves_money for kind in each.incoming
        }
        self._router = router
        self._resources = resources

    def examine(
        self, name: str, content: bytes, allowed: Collection[str] | None = None
    ) -> Examined:
        """Recognises and reads a file. Slow, so it is done before the write lock is taken."""
        file = File(content, self._resources)
        incoming = reading = None
        try:
            reader = recognise(file, (kind.reader for kind in self.kinds.values()))
            incoming = self.kinds[reader.kind]
            if allowed is not None and reader.kind not in allowed:
                raise Rejected(Problem(f"its source may not bring files of the kind {reader.kind}"))
            reading = reader.read(file)
            outgoing = (
                incoming.forward(reading.document, name, content) if incoming.forward else None
            )
        except Exception as error:
            return Examined(name, incoming, reading, rejection=as_rejection(error))
        transformed = outgoing is not None and outgoing.content != content
        return Examined(name, incoming, reading, outgoing, transformed)

    def as_paper(
        self, file: Examined, content: bytes | None, allowed: Collection[str] | None = None
    ) -> Examined:
        """A scan or a signed form means nothing by itself. It counts only as some party's."""
        if not (self.papers and content and file.parties) or file.incoming:
            return file
        reader, paper = self.papers.reader, File(content, self._resources)
        if (allowed is not None and reader.kind not in allowed) or not reader.match(paper):
            return file
        return replace(file, incoming=self.papers, reading=reader.read(paper), rejection=None)

    def judge(
        self, tx: Transaction, files: dict[int, Examined], *, approved: int | None = None
    ) -> dict[int, Verdict]:
        """Judges these messages, and hears again the waiting ones whose case they may change."""
        verdicts: dict[int, Verdict] = {}
        waited_for: dict[int, str] = {}

        def waiting(kinds: Collection[str]) -> dict[int, Examined]:
            query = select(*messages.c["id", "kind", "name", "reason"])
            # A file that is held stays held, whatever comes, until a person decides.
            lacks_data = (messages.c.state == MessageState.WAITING) & ~messages.c.needs_approval
            found = tx.execute(query.where(lacks_data))
            rows = [row for row in found if row.kind in kinds and row.id not in files]
            waited_for.update((row.id, row.reason) for row in rows)
            return {row.id: self.examine_stored(tx, row.id, row.name) for row in rows}

        def hear(docket: dict[int, Examined]) -> None:
            for message in sorted(docket, key=lambda message: (_rank(docket[message]), message)):
                file = docket[message]
                case = Case(tx, message, message == approved, message in waited_for, file.parties)
                verdicts[message] = self._judge(case, file, waited_for.get(message))

        has_master_data = any(
            file.incoming and file.incoming.is_master_data for file in files.values()
        )
        hear(files | waiting(self.kinds) if has_master_data else files)
        # A mended file makes the one that waited before it stale, or a conflict.
        standing = MessageState.ACCEPTED, MessageState.WAITING
        hear(waiting({files[m].kind for m in files if verdicts[m].state in standing}))
        return verdicts

    def examine_stored(self, tx: Transaction, message: int, name: str) -> Examined:
        """As it was when it came: a party's file speaks for that party alone, however late."""
        query = select(*messages.c["parties", "unanswerable"]).where(messages.c.id == message)
        tie, content = tx.execute(query).one(), documents.payload(tx, message) or b""
        file = replace(self.examine(name, content), may_be_answered=not tie.unanswerable)
        return self.as_paper(file.sent_by(frozenset(tie.parties or ())), content)

    def _judge(self, case: Case, file: Examined, waited_for: str | None = None) -> Verdict:
        tx, name = case.tx, file.name
        needs_approval, reason = False, None
        try:
            state, text = MessageState.ACCEPTED, f"{name} is accepted: {self._apply(case, file)}."
            _close_rejections(tx, name)
        except Duplicate as duplicate:
            state = MessageState.DUPLICATE
            text = reason = printable(f"{name} is a duplicate, and has no effect: {duplicate}.")
        except (MustWait, standstill.Unconfirmed) as lack:
            state, needs_approval = MessageState.WAITING, isinstance(lack, NeedsApproval)
            text = reason = printable(f"{name} waits: {lack}.")
        except Exception as error:
            if is_store_failure(error):
                raise  # The store has failed, not the file, which stays at its source.
            state = MessageState.REJECTED
            text, reason = _explain(file, as_rejection(error))
            if file.alerts_if_rejected:
                alerts.report(tx, alerts.Alert(FILE_REJECTED, f"{case.message} {name}", text))
            log.warning("file rejected", message=case.message, why=text)
            for answer in self._answerers if file.may_be_answered else ():
                answer(case, file.reading.document if file.reading else None, reason)

        tx.change(messages, case.message, state=state, reason=reason, needs_approval=needs_approval)
        if reason is None or reason != waited_for:
            tx.log(state, text, message=case.message, party=file.party)
        return Verdict(name, state, reason, text)

    def _apply(self, case: Case, file: Examined) -> str:
        if file.rejection or not (file.incoming and file.reading):
            raise file.rejection or Rejected()
        if file.outgoing and (twin := documents.twin_of(case.tx, file.outgoing.identity)):
            raise Duplicate(f"message {twin} has the same content")
        try:
            if file.kind in self._of_money:
                standstill.check(case.tx)
            # A file that is only passed on needs no savepoint, which would split its batch.
            with case.tx.attempt() if file.incoming.accept else nullcontext():
                return self._take_effect(case, file, file.incoming, file.reading)
        except (MustWait, standstill.Unconfirmed):
            if twin := _waiting_twin(case):
                raise Duplicate(f"message {twin} has the same content, and waits") from None
            raise

    def _take_effect(
        self, case: Case, file: Examined, kind: Incoming[Any], reading: Reading[Any]
    ) -> str:
        held = kind.hold(case.tx, reading.document) if kind.hold else None
        if kind.accept:
            outcome = kind.accept(case, reading.document)
        else:
            outcome = f"it is {file.outgoing.identity.title}" if file.outgoing else "it is recorded"
        for note in reading.notes:
            case.note(note.in_file(file.name))
        if file.outgoing and file.transformed:
            self._router.issue(case.tx, [file.outgoing], cause=case.message)
        elif file.outgoing:
            document = replace(file.outgoing, held=held) if held else file.outgoing
            self._router.send(case.tx, case.message, document)
        return outcome


def _waiting_twin(case: Case) -> int | None:
    sha256 = select(messages.c.sha256).where(messages.c.id == case.message).scalar_subquery()
    query = select(messages.c.id).where(
        messages.c.sha256 == sha256,
        messages.c.state == MessageState.WAITING,
        messages.c.id < case.message,
    )
    return case.tx.execute(query).scalar()


def _close_rejections(tx: Transaction, name: str) -> None:
    for subject in alerts.open_subjects(tx, FILE_REJECTED):
        if subject.partition(" ")[2] == name:
            alerts.close(tx, FILE_REJECTED, subject, "a file of that name has been accepted")


def _rank(file: Examined) -> int:
    return file.incoming.rank if file.incoming else 0


def as_rejection(error: Exception) -> Rejected:
    if isinstance(error, Rejected):
        # Tracebacks would keep the file's parsed form, which may be ten times its size.
        error.__cause__ = error.__context__ = None
        return error.with_traceback(None)
    return Rejected(Problem(f"it is set aside through no fault of its own: {cause_of(error)}"))


def _explain(file: Examined, rejection: Rejected) -> tuple[str, str]:
    """A short text for the log and the alert, and the whole list for the sender."""
    lines = [printable(f"{problem.in_file(file.name)}.") for problem in rejection.problems]
    effect = (file.incoming or Incoming).if_rejected
    more = [f"{len(lines) - 3} more problems are listed with the file."] if len(lines) > 4 else []
    short = lines[:3] + more if more else lines
    return " ".join(["Rejected:", *short, effect]), "\n".join([*lines, effect])
