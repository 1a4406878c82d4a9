"""What a TSO answers to a schedule, in the ESS or the CIM style. See docs/tso-files.md."""

from gateway.formats.tso_answers.model import Answer, Reference
from gateway.formats.tso_answers.reading import (
    ACKNOWLEDGEMENTS,
    ANOMALY_REPORTS,
    CONFIRMATION_REPORTS,
)
from gateway.formats.tso_answers.reasons import reason_meanings

__all__ = [
    "ACKNOWLEDGEMENTS",
    "ANOMALY_REPORTS",
    "CONFIRMATION_REPORTS",
    "Answer",
    "Reference",
    "reason_meanings",
]
