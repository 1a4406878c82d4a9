"""Direct debits (pain.008) and payment orders (pain.001), written for the bank or read as made."""

from gateway.formats.pain.model import Account, BankProfile, Initiation, Mandate, Transaction
from gateway.formats.pain.reading import DEBITS, ORDERS
from gateway.formats.pain.writing import batch_ids, write_debits, write_orders

__all__ = [
    "DEBITS",
    "ORDERS",
    "Account",
    "BankProfile",
    "Initiation",
    "Mandate",
    "Transaction",
    "batch_ids",
    "write_debits",
    "write_orders",
]
