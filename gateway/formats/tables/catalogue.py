"""Lists every kind of table, for the checks that span them all."""

from typing import TYPE_CHECKING, Any

from gateway.resources import Resources

if TYPE_CHECKING:
    from gateway.formats.tables.kind import TableKind


def table_kinds() -> "tuple[TableKind[Any], ...]":
    # Imported late, because these modules declare their kinds with this package.
    from gateway.formats import (
        at_bank,
        contestation,
        disputes,
        guarantees,
        parties,
        payment_list,
        proofs,
        results,
        trades,
        transfer,
    )
    from gateway.formats.capacity import bids, complaints, curtailments, offers, registrations

    return (
        bids.BID_TABLE,
        complaints.COMPLAINT_TABLE,
        curtailments.CURTAILMENT_TABLE,
        offers.OFFER_TABLE,
        registrations.REGISTRATION_TABLE,
        at_bank.AT_BANK_TABLE,
        contestation.CONTESTATION_TABLE,
        disputes.DISPUTE_TABLE,
        disputes.INFORMATION_TABLE,
        guarantees.GUARANTEE_TABLE,
        parties.BRP_TABLE,
        parties.PARTICIPANT_TABLE,
        payment_list.PAYMENT_TABLE,
        proofs.PROOF_TABLE,
        results.RESULT_TABLE,
        trades.TRADE_TABLE,
        transfer.REPLY_TABLE,
    )


def check_mappings(resources: Resources) -> None:
    """Raises BadResource if one of the site's table mappings cannot be used."""
    for kind in table_kinds():
        if resources.own(f"mappings/{kind.name}.toml"):
            kind.mapping(resources)
