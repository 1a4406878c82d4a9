"""Sorts payments into bank files, and writes them as the site's bank expects."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from gateway.formats import pain, xml
from gateway.formats.pain import Account, BankProfile, Transaction
from gateway.parties.operator import Operator
from gateway.payments.settings import BankSettings
from gateway.resources import Resources

DEBITS, ORDERS = pain.DEBITS.kind, pain.ORDERS.kind


def by_scheme(payments: Iterable[Transaction]) -> dict[str | None, list[Transaction]]:
    """One file for each scheme of debits, which must not share one, and one for orders (None)."""
    files: dict[str | None, list[Transaction]] = {}
    for payment in payments:
        files.setdefault(payment.mandate.scheme if payment.mandate else None, []).append(payment)
    return files


def message_id(payments: Sequence[Transaction]) -> str:
    """Derived from the references, so that the bank knows the same payments as the same file."""
    references = "\n".join(sorted(payment.reference for payment in payments))
    mandate = payments[0].mandate
    prefix = f"DD-{mandate.scheme}" if mandate else "PO"
    return f"{prefix}-{hashlib.sha256(references.encode()).hexdigest()[:16].upper()}"


@dataclass(frozen=True)
class BankFiles:
    operator: Operator
    settings: BankSettings
    resources: Resources

    def write(self, payments: Sequence[Transaction], created: datetime) -> xml.Parsed:
        settings, operator = self.settings, self.operator
        account = Account(operator.name, operator.iban, operator.bic)
        profile = BankProfile(
            settings.debit_version,
            settings.order_version,
            settings.service_level or None,
            settings.charge_bearer or None,
            settings.sequence_type,
        )
        if payments[0].mandate:
            return pain.write_debits(
                payments,
                message_id=message_id(payments),
                created=created,
                creditor=account,
                creditor_id=operator.creditor_id,
                profile=profile,
                resources=self.resources,
            )
        return pain.write_orders(
            payments,
            message_id=message_id(payments),
            created=created,
            debtor=account,
            profile=profile,
            resources=self.resources,
        )
