"""Moves bytes over folders, SFTP, mail and SOAP. Exports only what a new adapter needs."""

from adapters.endpoint import DestinationSettings, SourceSettings
from adapters.port import (
    Arrival,
    Batch,
    Destination,
    Letter,
    Outcome,
    Parcel,
    Receipt,
    Refused,
    Result,
    Source,
    Unreachable,
)

__all__ = [
    "Arrival",
    "Batch",
    "Destination",
    "DestinationSettings",
    "Letter",
    "Outcome",
    "Parcel",
    "Receipt",
    "Refused",
    "Result",
    "Source",
    "SourceSettings",
    "Unreachable",
]
