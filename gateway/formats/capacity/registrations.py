"""Reads what annex 2 of the allocation rules asks for, beyond the register of participants."""

import re
from dataclasses import dataclass, field

from gateway.formats import identifiers
from gateway.formats.reading import Reader
from gateway.formats.tables import Column, Id, TableKind, Text, unique


@dataclass(frozen=True)
class Registration:
    """`contract` names the allocation contract of 3.1.1. People are given with phone and mail."""

    participant: str
    contract: str
    acer_code: str
    trade_register: str
    bank: str
    phone: str
    representative: str
    contact: str
    brp_address: str
    brp_phone: str
    second_contact: str | None
    fax: str | None
    website: str | None
    brp_fax: str | None
    place: str = field(default="", compare=False)


def _acer_code(text: str) -> str:
    if not re.fullmatch(r"[A-Z0-9_]{9}\.[A-Z]{2}", code := text.upper()):
        raise ValueError(f"{text} is not an ACER code, such as A0000001B.RO")
    return code


_REQUIRED = (
    "trade_register",
    "bank",
    "phone",
    "representative",
    "contact",
    "brp_address",
    "brp_phone",
)
_OPTIONAL = "second_contact", "fax", "website", "brp_fax"

REGISTRATION_TABLE = TableKind(
    "capacity-registration",
    columns=(
        Column("participant", Id(identifiers.party_code)),
        Column("contract", Text()),
        Column("acer_code", Id(_acer_code)),
        *(Column(name, Text()) for name in _REQUIRED),
        *(Column(name, Text(), default=None) for name in _OPTIONAL),
    ),
    rules=(unique("participant"),),
    build=lambda table: table.records(Registration),
)

REGISTRATIONS: Reader[tuple[Registration, ...]] = REGISTRATION_TABLE.reader()
