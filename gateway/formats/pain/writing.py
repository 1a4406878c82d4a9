"""Writes pain.008 and pain.001 files, and returns none that its schemas refuse."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime
from functools import cache, partial

from gateway.calendar import utc_text
from gateway.formats import identifiers, xml
from gateway.formats.pain import rules
from gateway.formats.pain.characters import transliterate
from gateway.formats.pain.model import Account, BankProfile, Transaction
from gateway.formats.pain.schemas import NAMESPACE_PREFIX, schema_problems
from gateway.formats.problems import Problem, Rejected
from gateway.resources import Resources

# Leaves room in a PmtInfId, which holds 35, for a dash and the batch's number.
MAX_MESSAGE_ID = 30
MAX_NAME = 70
MAX_DETAILS = 140

_VERSIONS_OF_2009 = ("pain.008.001.02", "pain.001.001.03")
_HEADER = "the file's header"

# A line of the file, and the place to which a schema's complaint about that line belongs.
_Line = tuple[str, str]


def write_debits(
    transactions: Iterable[Transaction],
    *,
    message_id: str,
    created: datetime,
    creditor: Account,
    creditor_id: str,
    profile: BankProfile,
    resources: Resources,
) -> xml.Parsed:
    """A pain.008 that collects into the creditor's account, under one scheme."""
    debits = tuple(transactions)
    version = profile.debit_version
    scheme = _only_scheme(debits)

    def terms(day: date) -> list[str]:
        instrument = f"<LclInstrm>{_element('Cd', scheme)}</LclInstrm>"
        sequence = _element("SeqTp", profile.sequence_type)
        return [
            f"<PmtTpInf>{_service_level(profile)}{instrument}{sequence}</PmtTpInf>",
            f"<ReqdColltnDt>{day}</ReqdColltnDt>",
            _holder("Cdtr", creditor),
            _agent("CdtrAgt", creditor, version),
            _element("ChrgBr", profile.charge_bearer),
            f"<CdtrSchmeId><Id><PrvtId><Othr>{_element('Id', creditor_id)}"
            "<SchmeNm><Prtry>SEPA</Prtry></SchmeNm></Othr></PrvtId></Id></CdtrSchmeId>",
        ]

    lines = [
        *_group_header(debits, message_id, created, creditor),
        *_batches(debits, message_id, "DD", terms, lambda debit: _debit(debit, version)),
    ]
    check = partial(_require_sound, debits, message_id, creditor)
    return _document("CstmrDrctDbtInitn", lines, version, resources, check)


def write_orders(
    transactions: Iterable[Transaction],
    *,
    message_id: str,
    created: datetime,
    debtor: Account,
    profile: BankProfile,
    resources: Resources,
) -> xml.Parsed:
    """A pain.001 that pays out of the debtor's account."""
    orders = tuple(transactions)
    version = profile.order_version
    if any(order.mandate for order in orders):
        raise ValueError("a transaction with a mandate is a debit, and cannot be paid out")

    def terms(day: date) -> list[str]:
        level = _service_level(profile)
        execution = day if version in _VERSIONS_OF_2009 else f"<Dt>{day}</Dt>"
        return [
            f"<PmtTpInf>{level}</PmtTpInf>" if level else "",
            f"<ReqdExctnDt>{execution}</ReqdExctnDt>",
            _holder("Dbtr", debtor),
            _agent("DbtrAgt", debtor, version),
            _element("ChrgBr", profile.charge_bearer),
        ]

    lines = [
        *_group_header(orders, message_id, created, debtor),
        *_batches(orders, message_id, "TRF", terms, lambda order: _order(order, version)),
    ]
    check = partial(_require_sound, orders, message_id, debtor)
    return _document("CstmrCdtTrfInitn", lines, version, resources, check)


def _only_scheme(debits: Sequence[Transaction]) -> str | None:
    if not all(debit.mandate for debit in debits):
        raise ValueError("a transaction without a mandate is an order, and cannot be collected")
    schemes = {debit.mandate.scheme for debit in debits if debit.mandate}
    if len(schemes) > 1:
        raise ValueError(f"{' and '.join(sorted(schemes))} debits cannot share a file")
    return next(iter(schemes), None)


def _require_sound(transactions: Sequence[Transaction], message_id: str, own: Account) -> None:
    if not transactions:
        raise ValueError("a payment file needs at least one transaction")
    findings = rules.Findings()
    findings.check(_message_id, message_id, _HEADER)
    findings.check(_name, own.name, _HEADER)
    iban = cache(identifiers.iban)
    for transaction in transactions:
        place = _place(transaction)
        findings.claim(transaction.reference, place)
        findings.check(rules.amount, transaction.amount, place)
        findings.check(_name, transaction.counterparty.name, place)
        findings.check(iban, transaction.counterparty.iban, place)
        if transaction.mandate:
            findings.check(identifiers.mandate_id, transaction.mandate.id, place)
            findings.check(rules.scheme, transaction.mandate.scheme, place)
    if findings.problems:
        raise Rejected(*findings.problems)


def _message_id(text: str) -> str:
    if len(text) > MAX_MESSAGE_ID:
        raise ValueError(f"the message id {text} has more than {MAX_MESSAGE_ID} characters")
    return rules.reference(text)


def _name(text: str) -> str:
    name = transliterate(text, MAX_NAME)
    if not any(map(str.isalnum, name)):
        raise ValueError(f"the name {text!r} has no letter that banks take; give it in Latin ones")
    return name


def _place(transaction: Transaction) -> str:
    return transaction.place or f"payment {transaction.reference}"


def _document(
    message: str, body: list[_Line], version: str, resources: Resources, check: Callable[[], None]
) -> xml.Parsed:
    lines = [
        (xml.DECLARATION.strip(), _HEADER),
        (f'<Document xmlns="{NAMESPACE_PREFIX}{version}"><{message}>', _HEADER),
        *body,
        (f"</{message}></Document>", _HEADER),
    ]
    data = "\n".join([text for text, _ in lines] + [""]).encode()

    def validate() -> tuple[xml.Element, list[Problem]]:
        root = xml.parse_own(data)
        return root, schema_problems(root, version, resources)

    # lxml works without the interpreter's lock, so both checks run at once. Ours say it better.
    with ThreadPoolExecutor(1) as beside:
        validated = beside.submit(validate)
        check()
    root, problems = validated.result()
    if problems:
        # Nobody will see this file, so its line numbers would help nobody.
        places = {f"line {number}": place for number, (_, place) in enumerate(lines, 1)}
        raise Rejected(*(Problem(p.cause, places.get(p.place, "")) for p in problems))
    return xml.Parsed(data, root)


def _group_header(
    transactions: Sequence[Transaction], message_id: str, created: datetime, initiator: Account
) -> list[_Line]:
    fields = [
        _element("MsgId", message_id),
        f"<CreDtTm>{utc_text(created)}</CreDtTm>",
        _totals(transactions),
        f"<InitgPty><Nm>{transliterate(initiator.name, MAX_NAME)}</Nm></InitgPty>",
    ]
    return [
        (text, _HEADER) for text in ("  <GrpHdr>", *(f"    {f}" for f in fields), "  </GrpHdr>")
    ]


def batch_ids(transactions: Sequence[Transaction], message_id: str) -> dict[tuple[date, str], str]:
    """The PmtInfId of each date and currency, in the order of the file."""
    batches = sorted({(transaction.date, transaction.currency) for transaction in transactions})
    return {batch: f"{message_id}-{number}" for number, batch in enumerate(batches, 1)}


def _batches(
    transactions: Sequence[Transaction],
    message_id: str,
    method: str,
    terms: Callable[[date], list[str]],
    entry: Callable[[Transaction], str],
) -> Iterator[_Line]:
    batches: dict[tuple[date, str], list[Transaction]] = defaultdict(list)
    for transaction in transactions:
        batches[transaction.date, transaction.currency].append(transaction)
    for (day, currency), batch_id in batch_ids(transactions, message_id).items():
        place, batch = f"the {currency} batch of {day}", batches[day, currency]
        identity = f"{_element('PmtInfId', batch_id)}<PmtMtd>{method}</PmtMtd>"
        yield "  <PmtInf>", place
        yield from ((f"    {f}", place) for f in (identity, _totals(batch), *terms(day)) if f)
        yield from [(f"    {entry(transaction)}", _place(transaction)) for transaction in batch]
        yield "  </PmtInf>", place


def _debit(debit: Transaction, version: str) -> str:
    assert debit.mandate
    return (
        f"<DrctDbtTxInf>{_payment_id(debit)}{_amount(debit)}"
        f"<DrctDbtTx><MndtRltdInf>{_element('MndtId', debit.mandate.id)}"
        f"<DtOfSgntr>{debit.mandate.signed}</DtOfSgntr></MndtRltdInf></DrctDbtTx>"
        f"{_agent('DbtrAgt', debit.counterparty, version)}"
        f"{_holder('Dbtr', debit.counterparty)}{_remittance(debit)}</DrctDbtTxInf>"
    )


def _order(order: Transaction, version: str) -> str:
    creditor = order.counterparty
    return (
        f"<CdtTrfTxInf>{_payment_id(order)}<Amt>{_amount(order)}</Amt>"
        f"{_agent('CdtrAgt', creditor, version) if _has_bic(creditor) else ''}"
        f"{_holder('Cdtr', creditor)}{_remittance(order)}</CdtTrfTxInf>"
    )


def _totals(transactions: Sequence[Transaction]) -> str:
    total = sum(transaction.amount for transaction in transactions)
    return f"<NbOfTxs>{len(transactions)}</NbOfTxs><CtrlSum>{total:.2f}</CtrlSum>"


def _service_level(profile: BankProfile) -> str:
    if not (level := profile.service_level):
        return ""
    return f"<SvcLvl>{_element('Cd' if len(level) <= 4 else 'Prtry', level)}</SvcLvl>"


def _payment_id(transaction: Transaction) -> str:
    return f"<PmtId>{_element('EndToEndId', transaction.reference)}</PmtId>"


def _amount(transaction: Transaction) -> str:
    return f'<InstdAmt Ccy="{xml.escape(transaction.currency)}">{transaction.amount:.2f}</InstdAmt>'


def _holder(role: str, account: Account) -> str:
    return (
        f"<{role}><Nm>{transliterate(account.name, MAX_NAME)}</Nm></{role}>"
        f"<{role}Acct><Id>{_element('IBAN', account.iban)}</Id></{role}Acct>"
    )


def _has_bic(account: Account) -> bool:
    # NOTPROVIDED happens to have the shape of a Romanian BIC, so no schema would stop it.
    return account.bic not in (None, "", "NOTPROVIDED")


def _agent(role: str, account: Account, version: str) -> str:
    if _has_bic(account):
        bank = _element("BIC" if version in _VERSIONS_OF_2009 else "BICFI", account.bic)
    else:
        bank = "<Othr><Id>NOTPROVIDED</Id></Othr>"
    return f"<{role}><FinInstnId>{bank}</FinInstnId></{role}>"


def _remittance(transaction: Transaction) -> str:
    details = transliterate(transaction.details, MAX_DETAILS)
    return f"<RmtInf><Ustrd>{details}</Ustrd></RmtInf>" if details else ""


def _element(name: str, text: str | None) -> str:
    return f"<{name}>{xml.escape(text)}</{name}>" if text else ""
