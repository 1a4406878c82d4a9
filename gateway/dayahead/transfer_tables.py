"""The arithmetic of a BRP transfer: Table 1, and how Table 2 differs from it. Pure."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from gateway.formats.parties import BalanceResponsibleParty
from gateway.formats.rounding import rounded
from gateway.formats.transfer import RepliedRow, TransferRow

_TENTH = Decimal("0.1")
_ZERO = Decimal(0)


def net_by_brp(sold: Mapping[str, Decimal], brp_of: Mapping[str, str]) -> dict[str, Decimal]:
    """Exact MWh. Rounding comes at the very end."""
    net: dict[str, Decimal] = {}
    for participant, mwh in sold.items():
        net[brp_of[participant]] = net.get(brp_of[participant], _ZERO) + mwh
    return net


def table_1(
    brps: Sequence[BalanceResponsibleParty],
    sent: Mapping[str, Decimal],
    modified: Mapping[str, Decimal],
) -> list[TransferRow]:
    return [
        TransferRow(
            brp.name,
            brp.eic,
            *_sides(sent.get(brp.code, _ZERO)),
            *_sides(modified.get(brp.code, _ZERO)),
        )
        for brp in brps
    ]


def figures(table: Sequence[TransferRow]) -> list[tuple[object, ...]]:
    """All that the TSO acts on. A BRP's new name is no reason to send a table again."""
    return [(r.brp_code, r.sent_sell, r.sent_buy, r.modified_sell, r.modified_buy) for r in table]


def differences(table: Sequence[TransferRow], reply: Sequence[RepliedRow]) -> Iterator[str]:
    replied = {row.brp_code: row for row in reply}
    for ours in table:
        if (theirs := replied.pop(ours.brp_code, None)) is None:
            yield f"{ours.brp_code} ({ours.brp_name}) is missing"
            continue
        for side, want, got in (
            ("sells", ours.modified_sell, theirs.sell),
            ("buys", ours.modified_buy, theirs.buy),
        ):
            if want != got:
                yield f"{ours.brp_code} ({ours.brp_name}) {side} {got} MWh, not {want}"
    yield from (f"{code} is not in Table 1" for code in replied)


def _sides(net: Decimal) -> tuple[Decimal, Decimal]:
    """Sell and buy. The side that does not apply is 0.0."""
    return rounded(max(net, _ZERO), _TENTH), rounded(max(-net, _ZERO), _TENTH)
