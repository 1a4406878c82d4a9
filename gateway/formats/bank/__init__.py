"""What a bank sends us: status reports, returns and statements. See docs/bank-answers.md."""

from gateway.formats.bank import camt, mt940
from gateway.formats.bank.export import write_csv
from gateway.formats.bank.model import (
    Balance,
    BatchStatus,
    Detail,
    Entry,
    PaymentStatus,
    Return,
    Returns,
    Statement,
    Status,
    StatusReport,
)
from gateway.formats.bank.reasons import check_reasons, reason_in_words
from gateway.formats.bank.returns import RETURNS
from gateway.formats.bank.status_reports import STATUS_REPORTS
from gateway.formats.reading import Reader

STATEMENT_READERS: tuple[Reader[tuple[Statement, ...]], ...] = (*camt.READERS, mt940.READER)

__all__ = [
    "RETURNS",
    "STATEMENT_READERS",
    "STATUS_REPORTS",
    "Balance",
    "BatchStatus",
    "Detail",
    "Entry",
    "PaymentStatus",
    "Return",
    "Returns",
    "Statement",
    "Status",
    "StatusReport",
    "check_reasons",
    "reason_in_words",
    "write_csv",
]
