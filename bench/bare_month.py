"""The peer for a month: print and sign as many documents, with no store and no delivery."""

import sys
from dataclasses import replace
from datetime import UTC, datetime

from gateway.formats import pdf
from gateway.formats.pdf.specimens import INVOICE, SUMMARY
from gateway.formats.summary import write_xlsx
from gateway.resources import Resources


def main(participants: int) -> None:
    now, resources = datetime.now(UTC), Resources()
    signer = pdf.Signer.from_pkcs12(pdf.self_signed("Bench", now), None)
    days = tuple(replace(SUMMARY.days[0], day=SUMMARY.month.replace(day=n)) for n in range(1, 32))
    for number in range(participants):
        summary = replace(SUMMARY, participant=f"P{number}", days=days)
        pdf.monthly_summary(summary, resources)
        write_xlsx(summary)
        for subject in "ES":
            printed = pdf.invoice(replace(INVOICE, number=f"{subject}-{number}"), resources)
            signer.sign(printed, reason="Bench", at=now)


if __name__ == "__main__":
    main(int(sys.argv[1]))
