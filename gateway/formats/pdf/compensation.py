"""The request of annex 4, to set a month's mutual debts off (payments procedure, 6.19.2 c)."""

from gateway.formats.month import Billed, CompensationRequest
from gateway.formats.pdf.notation import month_in_words
from gateway.formats.pdf.typesetting import typeset
from gateway.resources import Resources

TEMPLATE = "compensation-request.typ"


def compensation_request(request: CompensationRequest, resources: Resources) -> bytes:
    """Not yet signed. Its lower part is the participant's confirmation."""
    data = {
        "number": request.number,
        "issued": request.issued,
        "month": month_in_words(request.month),
        "operator": request.operator,
        "participant": request.participant,
        "theirs": _side(request.their_energy, request.their_service),
        "ours": _side(request.our_energy, request.our_service),
        "amount": request.amount,
        "answer_days": request.answer_days,
    }
    return typeset(TEMPLATE, data, resources)


def _side(energy: Billed, service: Billed) -> dict[str, object]:
    total = Billed((), energy.amount + service.amount, energy.paid + service.paid)
    rows = {"energy": energy, "service": service, "total": total}
    return {name: vars(row) | {"open": row.amount - row.paid} for name, row in rows.items()}
