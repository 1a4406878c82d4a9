"""Reads a participant's complaint, with all that 7.4 of the allocation rules asks of it."""

from dataclasses import dataclass, field
from datetime import date

from gateway.formats import identifiers
from gateway.formats.reading import Reader
from gateway.formats.tables import Column, Day, Id, Prose, TableKind, Text, distinct_rows


@dataclass(frozen=True)
class Complaint:
    participant: str
    date: date
    contact_name: str
    contact_email: str
    contact_phone: str
    subject: str
    description: str
    evidence: str
    place: str = field(default="", compare=False, repr=False)


COMPLAINT_TABLE = TableKind(
    "capacity-complaint",
    columns=(
        Column("participant", Id(identifiers.party_code)),
        Column("date", Day()),
        Column("contact_name", Text()),
        Column("contact_email", Id(identifiers.email)),
        Column("contact_phone", Text()),
        Column("subject", Text()),
        Column("description", Prose()),
        Column("evidence", Prose()),
    ),
    rules=(distinct_rows,),
    build=lambda table: table.records(Complaint),
    in_mail=True,
)

COMPLAINTS: Reader[tuple[Complaint, ...]] = COMPLAINT_TABLE.reader()
