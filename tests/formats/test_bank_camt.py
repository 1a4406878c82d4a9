import csv
import io
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from gateway.formats.bank import STATEMENT_READERS, write_csv
from gateway.formats.problems import Rejected
from gateway.formats.reading import File, recognise
from gateway.resources import Resources

OURS, THEIRS = "RO13RNCB0000000000000001", "RO49AAAA1B31007593840000"
NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:camt.053.001.08"
BOOKED_ON = "<BookgDt><Dt>2026-10-26</Dt></BookgDt>"


def entry(*inside, amount="10", side="CRDT", status="<Cd>BOOK</Cd>", when=BOOKED_ON):
    head = f'<Amt Ccy="RON">{amount}</Amt><CdtDbtInd>{side}</CdtDbtInd><Sts>{status}</Sts>'
    return f"\n<Ntry>{head}{when}{''.join(inside)}</Ntry>"


def payments(*each):
    return f"<NtryDtls>{''.join(f'<TxDtls>{one}</TxDtls>' for one in each)}</NtryDtls>"


def lei(amount):
    return f'<Amt Ccy="RON">{amount}</Amt>'


def balance(code, amount, when="<Dt>2026-10-26</Dt>", side="CRDT"):
    kind = f"<Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp>"
    return f"<Bal>{kind}{lei(amount)}<CdtDbtInd>{side}</CdtDbtInd><Dt>{when}</Dt></Bal>"


def camt(*inside, account=OURS, header="<CreDtTm>2026-10-27T06:00:00</CreDtTm>"):
    return (
        f'<Document xmlns="{NAMESPACE}"><BkToCstmrStmt><GrpHdr><MsgId>M</MsgId>{header}</GrpHdr>'
        f"<Stmt><Id>S</Id><Acct><Id><IBAN>{account}</IBAN></Id><Ccy>RON</Ccy></Acct>"
        f"{''.join(inside)}</Stmt></BkToCstmrStmt></Document>"
    )


def read(text, site=None):
    file = File(text if isinstance(text, bytes) else text.encode(), Resources(site))
    return recognise(file, STATEMENT_READERS).read(file)


def statement(*inside, **options):
    [only] = read(camt(*inside, **options)).document
    return only


def booking(*inside, **options):
    [only] = statement(entry(*inside, **options)).entries
    return only


def refusal(text):
    with pytest.raises(Rejected) as caught:
        read(text)
    return str(caught.value)


def notes(text, site=None):
    return [str(note) for note in read(text, site).notes]


def test_a_reversal_does_not_flip_the_direction():
    read = booking("<RvslInd>true</RvslInd>")
    assert (read.amount, read.reversal) == (10, True)


@pytest.mark.parametrize(
    ("status", "booked"),
    [("BOOK", True), ("<Cd>BOOK</Cd>", True), ("PDNG", False), ("<Cd>INFO</Cd>", False)],
)
def test_only_a_booked_entry_is_money(status, booked):
    assert booking(status=status).booked is booked


def test_an_entry_without_a_status_is_not_booked_and_that_is_told_once():
    text = camt(*[entry(status="")] * 3)
    assert not any(e.booked for e in read(text).document[0].entries)
    assert notes(text) == [
        "line 2, entry 1: an entry has no status, so it does not count as booked "
        "(3 times in the file)"
    ]


@pytest.mark.parametrize(
    "amount", ["1,50", "1.000,50", "-5", "1e3", "NaN", "٣", "1<b/>0", "9" * 30]
)
def test_an_amount_is_never_guessed(amount):
    assert refusal(camt(entry(), entry(amount=amount))).startswith("line 3, entry 2: ")


def test_every_unreadable_entry_is_listed():
    no_day = "<BookgDt><Dt>26.10.2026</Dt></BookgDt>"
    text = camt(entry(side="C"), entry(when=no_day), entry(amount=""), entry(lei(11)))
    assert refusal(text).split("; ") == [
        "line 2, entry 1: the direction 'C' is neither CRDT nor DBIT",
        "line 3, entry 2: BookgDt is '26.10.2026', not a date such as 2026-11-03",
        "line 4, entry 3: the entry has no amount (Amt)",
        "line 5, entry 4: Amt is given more than once, with different values",
    ]


def test_a_third_decimal_is_kept_and_noted():
    assert str(booking(amount="1.005").amount) == "1.005"
    assert str(booking(amount="1.50000").amount) == "1.50"
    assert "more than two decimals" in notes(camt(entry(amount="1.005")))[0]


@pytest.mark.parametrize(
    ("written", "day", "utc"),
    [
        ("2026-10-23T12:00:00", 23, (23, 9)),
        ("2026-10-26T12:00:00", 26, (26, 10)),
        ("2026-10-26T23:00:00.000+01:00", 26, (26, 22)),
        ("2026-10-26T23:00:00Z", 27, (26, 23)),
        ("2026-10-26T24:00:00", 26, (26, 22)),
    ],
)
def test_a_time_without_an_offset_is_bucharests(written, day, utc):
    read = booking(when=f"<BookgDt><DtTm>{written}</DtTm></BookgDt>")
    assert (read.day, read.time) == (date(2026, 10, day), datetime(2026, 10, *utc, tzinfo=UTC))


def test_an_entry_without_a_booking_date_takes_the_nearest():
    assert booking(when="<ValDt><Dt>2026-10-22+03:00</Dt></ValDt>").day == date(2026, 10, 22)
    assert statement(balance("CLBD", 0), entry(when="")).entries[0].day == date(2026, 10, 26)
    assert booking(when="").day == date(2026, 10, 27)
    assert "has a date" in refusal(camt(entry(when=""), header=""))


def test_only_booked_balances_count_and_of_the_interim_ones_the_latest():
    read = statement(
        balance("PRCD", 1),
        balance("OPBD", 2, side="DBIT"),
        balance("ITBD", 4, "<DtTm>2026-10-26T12:00:00</DtTm>"),
        balance("ITBD", 3, "<DtTm>2026-10-26T10:00:00</DtTm>"),
        balance("CLAV", "unreadable"),
    )
    assert (read.opening.amount, read.interim.amount, read.closing) == (-2, 4, None)


def test_a_statement_that_does_not_add_up_is_read_with_a_warning():
    text = camt(balance("OPBD", 5), balance("CLBD", 25), entry(), entry(status="PDNG"))
    assert notes(text) == [
        "line 1: the statement does not add up: it opens with 5.00 and books 10.00, "
        "which gives 15.00, but it ends with 25.00"
    ]


def test_a_summary_that_counts_other_entries_is_noted():
    summary = "<TxsSummry><TtlNtries><NbOfNtries>2</NbOfNtries></TtlNtries></TxsSummry>"
    assert notes(camt(summary, entry())) == ["line 1: its summary counts 2 entries, but it lists 1"]


def test_the_page_is_the_statements_or_else_the_messages():
    page = "<{0}Pgntn><PgNb>{1}</PgNb><LastPgInd>{2}</LastPgInd></{0}Pgntn>".format
    outer = statement(header=page("Msg", 2, "false"))
    inner = statement(page("Stmt", 3, "true"), header=page("Msg", 2, "false"))
    assert [(s.page, s.last_page) for s in (outer, inner)] == [(2, False), (3, True)]


def test_a_payments_amount_is_given_only_in_the_entrys_currency():
    euros = '<Amt Ccy="EUR">2</Amt>'
    both = f"{euros}<AmtDtls><TxAmt>{lei(7)}</TxAmt></AmtDtls>"
    assert [d.amount for d in booking(payments(both, euros, "")).details] == [7, None, None]
    assert [d.amount for d in booking(payments(euros), side="DBIT").details] == [10]


@pytest.mark.parametrize("word", ["NOTPROVIDED", "nonref", " ", "."])
def test_a_word_for_no_reference_is_none(word):
    refs = f"<Refs><EndToEndId>{word}</EndToEndId></Refs>"
    read = booking(f"<AcctSvcrRef>{word}</AcctSvcrRef>", payments(refs))
    assert (read.bank_reference, read.details[0].reference) == (None, None)


def test_an_entry_of_several_batches_names_none_itself():
    batch = '<NtryDtls><Btch><PmtInfId>{}</PmtInfId><TtlAmt Ccy="RON">{}</TtlAmt></Btch></NtryDtls>'
    one, two = booking(batch.format("A", 10)), booking(batch.format("A", 4), batch.format("B", 6))
    assert (one.batch, one.details) == ("A", ())
    assert (two.batch, [(d.batch, d.amount) for d in two.details]) == (None, [("A", 4), ("B", 6)])


@pytest.mark.parametrize(
    ("mark", "is_return"),
    [
        ("<RtrInf><Rsn><Prtry>x1</Prtry></Rsn></RtrInf>", True),
        ("<BkTxCd><Domn><Fmly><SubFmlyCd>UPDD</SubFmlyCd></Fmly></Domn></BkTxCd>", True),
        ("<RtrInf><Rsn><Cd/></Rsn></RtrInf>", False),
    ],
)
def test_a_return_is_told_by_its_reason_or_its_transaction_code(mark, is_return):
    assert booking(payments(mark), side="DBIT").details[0].is_return is is_return


@pytest.mark.parametrize(("debtor", "creditor"), [(THEIRS, OURS), (OURS, THEIRS)])
def test_the_other_party_of_a_return_is_never_we(debtor, creditor):
    parties = (
        f"<RltdPties><DbtrAcct><Id><IBAN>{debtor}</IBAN></Id></DbtrAcct>"
        f"<CdtrAcct><Id><IBAN>{creditor}</IBAN></Id></CdtrAcct></RltdPties>"
        "<RtrInf><Rsn><Cd>MD06</Cd></Rsn></RtrInf>"
    )
    assert booking(payments(parties), side="DBIT").details[0].iban == THEIRS


def test_a_reference_that_a_full_line_cuts_is_whole_again():
    lines = ["Plata energie PI conform D-20261023", "-P01-1-1", "2 zile"]
    text = f"<RmtInf>{''.join(f'<Ustrd>{line}</Ustrd>' for line in lines)}</RmtInf>"
    assert booking(payments(text)).details[0].text.endswith(" D-20261023-P01-1-1 2 zile")


def test_an_account_has_one_spelling():
    assert statement(account=" /ro13 rncb 0000 0000 0000 0001").account == OURS


@pytest.mark.parametrize(
    "again",
    [
        lambda text: text.replace("><", ">\r\n  <!-- x -->\t<"),
        lambda text: text.replace(f' xmlns="{NAMESPACE}"', ""),
        lambda text: f"<Envelope><AppHdr/><Body>{text}</Body></Envelope>",
        lambda text: text.replace("<Id>S<", "<Id>T<").replace("T06:00", "T09:30"),
        lambda text: text.replace(">10<", ">10.00<").replace("ă", "a\u0306"),
        lambda text: text.encode("utf-16"),
    ],
)
def test_a_statement_made_again_has_the_same_fingerprint(again):
    text = camt(balance("CLBD", 10), entry("<AddtlNtryInf>Plată</AddtlNtryInf>"))
    assert read(again(text)).document[0].fingerprint == read(text).document[0].fingerprint


def test_any_other_money_gives_another_fingerprint():
    others = [
        statement(entry()),
        statement(entry(), entry()),
        statement(entry(side="DBIT")),
        statement(entry(status="PDNG")),
        statement(entry("<AcctSvcrRef>1</AcctSvcrRef>")),
        statement(entry(), account=THEIRS),
        statement(balance("CLBD", 10), entry()),
    ]
    assert len({other.fingerprint for other in others}) == len(others)


def test_every_message_of_an_envelope_is_read():
    both = read(f"<Files>{camt(entry())}{camt(entry(), account=THEIRS)}</Files>").document
    assert [(s.account, len(s.entries)) for s in both] == [(OURS, 1), (THEIRS, 1)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (camt(entry())[:-30], "not well-formed XML"),
        (camt(f"<Entries>{entry()}</Entries>"), "this Ntry stands where the format has none"),
        (camt(entry(), account=""), "names no account"),
        ("<Document><BkToCstmrStmt/></Document>", "holds no account's statement"),
        (f"<Files>{camt()}<Document><PmtRtr/></Document></Files>", "a pacs.004 beside"),
        ('<!DOCTYPE d [<!ENTITY x "1">]>' + camt(entry(amount="&x;")), "never expands"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_rejected_not_taken_for_empty(text, cause):
    assert cause in refusal(text)


def test_the_sites_schema_only_warns(shared, tmp_path):
    (tmp_path / "xsd").symlink_to(shared / "schemas/iso20022")
    assert notes(camt(entry())) == []
    assert "This element is not expected" in notes(camt(entry()), tmp_path)[0]
    assert notes((shared / "samples/bank/camt053-02-ing.xml").read_bytes(), tmp_path) == []


def test_a_statement_longer_than_the_parsers_buffer_loses_no_entry():
    entries = statement(*(entry(amount=n) for n in range(1, 3001))).entries
    assert [e.amount for e in entries] == list(range(1, 3001))
    assert entries[-1].place == "line 3001, entry 3000"


def table(*entries):
    return list(csv.DictReader(io.StringIO(write_csv([statement(*entries)]).decode())))


def test_the_csv_splits_a_batch_only_where_it_adds_up():
    netted = payments(lei(12), lei(2) + "<CdtDbtInd>DBIT</CdtDbtInd>")
    rows = table(entry(netted), entry(payments(lei(4), lei(5)), side="DBIT"), entry())
    assert [(row["entry"], row["amount"], row["payment_amount"]) for row in rows] == [
        ("1", "12.00", "12.00"),
        ("1", "-2.00", "-2.00"),
        ("2", "-10.00", ""),
        ("2", "", "-4.00"),
        ("2", "", "-5.00"),
        ("3", "10.00", ""),
    ]
    assert sum(Decimal(row["amount"] or 0) for row in rows) == 10


def test_a_payers_text_is_no_formula_in_the_csv():
    assert table(entry("<AddtlNtryInf>=1+1</AddtlNtryInf>"))[0]["text"] == "'=1+1"
