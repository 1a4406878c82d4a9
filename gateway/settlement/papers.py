"""Takes participants' scans: proof of payment (6.13.2), a mandate (6.3), evidence (7.2)."""

from dataclasses import dataclass

from gateway.engine import alerts, documents
from gateway.engine.procedure import Case
from gateway.engine.schema import messages
from gateway.formats import pdf
from gateway.formats.papers import PAPERS, Paper
from gateway.settlement.refusals import Refusals, open_setbacks


@dataclass(frozen=True)
class Papers:
    refusals: Refusals

    def accept(self, case: Case, paper: Paper) -> str:
        """From a participant with a refused debit it is taken for proof, which costs six hours."""
        tx, sender = case.tx, " or ".join(sorted(case.parties))
        documents.record_once(tx, PAPERS.kind, f"{sender} {paper.fingerprint}", case.message)
        findings = []
        if len(case.parties) == 1:
            tx.change(messages, case.message, party=sender)
            self.refusals.calls.ledger.follow_payments(tx)
            for setback in open_setbacks(tx):
                if setback.participant == sender and setback.for_funds and not setback.proof:
                    findings.append(self.refusals.prove(tx, setback, case.message))
        if signers := pdf.signers_of(paper.content):
            findings.append(f"It is signed by {'; '.join(signers)}.")
        look = f"{sender} has sent a paper. Read it with `gateway save {case.message} FILE`."
        alerts.report(
            tx, alerts.Alert("paper-received", str(case.message), " ".join([look, *findings]))
        )
        return f"it is a paper from {sender}, for staff to read"
