"""The peer for debits: sepaxml writes the same list as a pain.008, and validates it."""

import csv
import sys
from datetime import date
from decimal import Decimal
from pathlib import Path

from sepaxml import SepaDD

CREDITOR = {
    "name": "OPCOM SA",
    "IBAN": "RO59RNCB0074029217370032",
    "BIC": "RNCBROBU",
    "creditor_id": "RO62ZZZ0013278352",
    "currency": "RON",
    "instrument": "B2B",
    "batch": True,
}


def main(debits: Path, target: Path) -> None:
    document = SepaDD(CREDITOR, schema="pain.008.001.08")
    with debits.open(newline="") as file:
        for row in csv.DictReader(file):
            document.add_payment(
                {
                    "endtoend_id": row["reference"],
                    "name": row["name"],
                    "IBAN": row["iban"],
                    "BIC": row["bic"],
                    "amount": int(Decimal(row["amount"]) * 100),
                    "type": "RCUR",
                    "collection_date": date.fromisoformat(row["date"]),
                    "mandate_id": row["mandate"],
                    "mandate_date": date.fromisoformat(row["mandate_date"]),
                    "description": row["details"],
                }
            )
    target.write_bytes(document.export(validate=True))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
