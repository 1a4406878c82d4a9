"""Reads acknowledgements, confirmation reports and anomaly reports, and judges each."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading, unrecognised
from gateway.formats.schedule import fields, figures
from gateway.formats.schedule.fields import Field
from gateway.formats.schedule.periods import periods_of, refuse_endless, said_of
from gateway.formats.tso_answers.confirmed import Confirmed
from gateway.formats.tso_answers.findings import Findings, quantities
from gateway.formats.tso_answers.model import Answer, Reference
from gateway.formats.tso_answers.reasons import REASON, Reason, reason_meanings, reasons_of

_FULLY_ACCEPTED = "A01"
_REFUSING = frozenset({"A02", "A03"})
_ACCEPTING = frozenset({_FULLY_ACCEPTED, "A06", "A85"})
# Any other code, an unknown one too, may mean that the TSO changed something.
_HARMLESS = _ACCEPTING | {"A88", "A89", "A95", "B06"}
_FINAL_CONFIRMATION = "A08"

_REJECTED_SERIES = Field("TimeSeriesRejection", "Rejected_TimeSeries")
_CONFIRMED_SERIES = Field("TimeSeriesConfirmation", "Confirmed_TimeSeries")
_IMPOSED_SERIES = Field("ImposedTimeSeries", "Imposed_TimeSeries")
_ANOMALY = Field("TimeSeriesAnomaly", "Anomaly_MarketDocument")
_NESTED_SERIES = Field("TimeSeries")
_SERIES_ID = Field("SendersTimeSeriesIdentification", "ImposedTimeSeriesIdentification", "mRID")


class _Citation:
    """The two fields that name another document, by their prefixes in ESS and in CIM."""

    def __init__(self, ess: str, cim: str) -> None:
        stems = (f"{ess}Message", f"{ess}Document")
        self._id = Field(*(f"{stem}Identification" for stem in stems), f"{cim}mRID")
        self._version = Field(*(f"{stem}Version" for stem in stems), f"{cim}revisionNumber")

    def reference(self, parent: xml.Element) -> Reference | None:
        cited = self._id.text(parent)
        return Reference(cited, self._version.integer(parent)) if cited else None

    def notes(self, parent: xml.Element) -> list[Problem]:
        if (reference := self.reference(parent)) is None:
            return [Problem("the document that it answers is not named", xml.place(parent))]
        if reference.version is None:
            cause = f"it gives no whole number as the version of {reference.id}"
            return [Problem(cause, self._version.place(parent))]
        return []


_RECEIVED = _Citation("Receiving", "received_MarketDocument.")
_CONFIRMED = _Citation("Confirmed", "confirmed_MarketDocument.")
_ORIGINAL = _Citation("Senders", "")


@dataclass(frozen=True)
class _Verdict:
    """What one kind of answer adds to the parts that all three have."""

    references: Iterable[Reference | None]
    findings: Sequence[str]
    notes: Sequence[Problem]
    figures: figures.Figures
    positive: bool = False
    final: bool = False
    confirmed: Mapping[str, Mapping[datetime, Decimal]] = field(default_factory=dict)


def _acknowledgement(root: xml.Element, words: Findings) -> _Verdict:
    codes = set(_codes(root))
    positive = _FULLY_ACCEPTED in codes and codes.isdisjoint(_REFUSING)
    findings = _without_a_code(root)
    for series in _REJECTED_SERIES.all(root):
        findings += words.of_series(f"Series {_name(series)}", series, always=True)
    return _Verdict(
        [_RECEIVED.reference(root)],
        findings,
        _RECEIVED.notes(root),
        {"accepted": positive},
        positive=_accepts_unchanged(root) and _REJECTED_SERIES.first(root) is None and positive,
    )


def _confirmation_report(root: xml.Element, words: Findings) -> _Verdict:
    refuse_endless(root)
    confirmed = Confirmed(_CONFIRMED_SERIES.all(root))
    findings = _without_a_code(root)
    notes = [*_CONFIRMED.notes(root), *confirmed.doubts, *confirmed.deviations]
    for series in _CONFIRMED_SERIES.all(root):
        findings += words.of_series(f"Series {_name(series)}", series)
    for series in _IMPOSED_SERIES.all(root):
        name = f"Imposed series {_name(series)}"
        findings += [*words.of_series(name, series, always=True), *quantities(name, series)]
        notes += _unreadable(series)
    findings += (f"What is confirmed is unclear: {doubt.cause}." for doubt in confirmed.doubts)
    return _Verdict(
        [_CONFIRMED.reference(root)],
        findings,
        notes,
        {"total": figures.total(root)},
        positive=_accepts_unchanged(root) and not confirmed.doubts,
        final=fields.DOCUMENT_TYPE.text(root).upper() == _FINAL_CONFIRMATION,
        confirmed=confirmed.megawatts,
    )


def _accepts_unchanged(root: xml.Element) -> bool:
    return (
        not _ACCEPTING.isdisjoint(_codes(root))
        and _IMPOSED_SERIES.first(root) is None
        and all(Reason.read(reason).code in _HARMLESS for reason in REASON.below(root))
    )


def _anomaly_report(root: xml.Element, words: Findings) -> _Verdict:
    references: list[Reference | None] = []
    findings: list[str] = []
    notes: list[Problem] = []
    for anomaly in _ANOMALY.all(root):
        references.append(original := _ORIGINAL.reference(anomaly))
        notes += _ORIGINAL.notes(anomaly)
        # CIM nests the series in the document that it came from; ESS has one element for both.
        for series in list(_NESTED_SERIES.all(anomaly)) or [anomaly]:
            name = f"Series {_name(series)}{_of(original)}"
            findings += words.of_series(name, series, always=True)
            notes += _unreadable(series)
    findings = findings or ["Document: it reports an anomaly, but lists no series."]
    return _Verdict(references, findings, notes, {"total": figures.total(root)})


def _codes(root: xml.Element) -> list[str]:
    return [reason.code for reason in reasons_of(root) if reason.code]


def _without_a_code(root: xml.Element) -> list[str]:
    return [] if _codes(root) else ["Document: it has no reason code, so it is no acceptance."]


def _name(series: xml.Element) -> str:
    return _SERIES_ID.text(series) or "without an id"


def _of(document: Reference | None) -> str:
    if document is None:
        return ""
    version = "" if document.version is None else f" version {document.version}"
    return f" of {document.id}{version}"


def _unreadable(series: xml.Element) -> list[Problem]:
    problems = (p for period in periods_of(series) for p in (*period.faults, *period.surplus))
    return said_of(f"series {_name(series)}", problems)


def _reader(
    kind: str, judge: Callable[[xml.Element, Findings], _Verdict], *roots: str
) -> Reader[Answer]:
    def match(file: File) -> float:
        return float(file.root is not None and xml.local_name(file.root) in roots)

    def read(file: File) -> Reading[Answer]:
        if (root := file.root) is None:
            raise Rejected(unrecognised(file))
        if not (answer_id := fields.DOCUMENT_ID.text(root)):
            cause = f"the {kind.replace('-', ' ')} needs an identification"
            raise Rejected(Problem(cause, fields.DOCUMENT_ID.place(root)))
        words = Findings(reason_meanings(file.resources))
        verdict = judge(root, words)
        answer = Answer(
            kind,
            answer_id,
            references=tuple(dict.fromkeys(filter(None, verdict.references))),
            positive=verdict.positive,
            final=verdict.final,
            findings=(*words.of_document(root), *verdict.findings),
            confirmed=verdict.confirmed,
            fingerprint=xml.fingerprint(root),
        )
        reasons = " ".join(_codes(root)) or None
        summary = {**figures.counts(root), **verdict.figures, "reasons": reasons}
        return Reading(answer, summary, tuple(verdict.notes))

    return Reader(kind, match, read)


ACKNOWLEDGEMENTS = _reader(
    "acknowledgement",
    _acknowledgement,
    "AcknowledgementMessage",
    "AcknowledgementDocument",
    "Acknowledgement_MarketDocument",
)
CONFIRMATION_REPORTS = _reader(
    "confirmation-report",
    _confirmation_report,
    "ConfirmationReport",
    "ConfirmationDocument",
    "Confirmation_MarketDocument",
)
ANOMALY_REPORTS = _reader(
    "anomaly-report",
    _anomaly_report,
    "AnomalyReport",
    "AnomalyDocument",
    "AnomalyReport_MarketDocument",
)
