from datetime import date
from decimal import Decimal

import pytest

from gateway.formats.bank import STATEMENT_READERS
from gateway.formats.problems import Rejected
from gateway.formats.reading import File, recognise
from gateway.resources import Resources

OURS, THEIRS = "RO13RNCB0000000000000001", "RO49AAAA1B31007593840000"
CREDIT = ":61:2610261026C10,NTRFNONREF"
REFERENCE = "D-20261023-P01-1-12"


def mt940(*lines, account=OURS, number="7/1", closing=":62F:C261026RON10,"):
    heading = [":20:S", f":25:{account}", f":28C:{number}", ":60F:C261023RON0,"]
    return "\n".join([*heading, *lines, closing, ""])


def read(text):
    file = File(text if isinstance(text, bytes) else text.encode(), Resources())
    return recognise(file, STATEMENT_READERS).read(file)


def entry(*lines):
    [statement] = read(mt940(*lines)).document
    [only] = statement.entries
    return only


def detail(narrative):
    [only] = entry(CREDIT, f":86:{narrative}").details
    return only


def refusal(text):
    with pytest.raises(Rejected) as caught:
        read(text)
    return str(caught.value)


@pytest.mark.parametrize(
    ("money", "amount", "reversal"),
    [
        ("C1,5", "1.50", False),
        ("CN1,", "1.00", False),
        ("D0000001,25", "-1.25", False),
        ("DR6,00", "-6.00", False),
        ("RC2,", "-2.00", True),
        ("RDN2,", "2.00", True),
        ("C500", "500.00", False),
        ("D0,", "0.00", False),
    ],
)
def test_the_mark_gives_the_direction(money, amount, reversal):
    read = entry(f":61:261026{money}NTRFNONREF")
    assert (str(read.amount), read.reversal) == (amount, reversal)


@pytest.mark.parametrize(
    "line",
    [
        "261026C1000.50NTRFX",
        "261026C1.000,50NTRFX",
        "261026C1 000,50NTRFX",
        "261026C1,000,50NTRFX",
        "261026C10O000,50NTRFX",
        "261026X1,NTRFX",
        "261026CNTRFX",
        "261326C1,NTRFX",
        "2610261332C1,NTRFX",
    ],
)
def test_an_unreadable_entry_is_rejected_by_its_line(line):
    assert refusal(mt940(CREDIT, f":61:{line}")).startswith("line 6, entry 2: ")


@pytest.mark.parametrize(
    ("dates", "day"),
    [
        ("2610231026", date(2026, 10, 26)),
        ("261023    ", date(2026, 10, 23)),
        ("2612310104", date(2027, 1, 4)),
        ("2701041231", date(2026, 12, 31)),
        ("270230", date(2027, 2, 28)),
    ],
)
def test_the_day_is_the_booking_date_in_the_nearest_year(dates, day):
    assert entry(f":61:{dates}C1,NTRFX").day == day


def test_a_reference_longer_than_swift_allows_is_not_cut():
    read = entry(f":61:261026C1,NDDT{REFERENCE}//B-77")
    assert (read.details[0].reference, read.bank_reference) == (REFERENCE, "B-77")


@pytest.mark.parametrize(
    "narrative",
    [
        "/EREF/D-20261023-P\n01-1-12/MARF/M-1/REMI/Energie",
        "171?00LASTSCHRIFT?20EREF+D-20261023-P01-1-12?21MREF+M-1?22SVWZ+Energie",
        "171?20MREF+M-1 EREF+D-20261023-P0?211-1-12",
    ],
)
def test_an_end_to_end_id_beats_the_reference_that_the_bank_cut(narrative):
    [read] = entry(":61:261026C1,NDDTD-20261023-P01-1", f":86:{narrative}").details
    assert (read.reference, read.mandate) == (REFERENCE, "M-1")


@pytest.mark.parametrize(
    "narrative",
    [
        "Detalii plata D-2026102\n3-P01-1-12 energie",
        "000^20Plata energie PI D-20261023^21-P01-1-12^22400 MWh",
        "035~20Plata energie PI D-20261023~2\n1-P01-1-12 energie",
        "Ora 10\n:20:15 D-20261023-P01-1-12 energie",
    ],
)
def test_a_reference_in_the_text_is_whole_wherever_it_was_cut(narrative):
    read = entry(CREDIT, f":86:{narrative}")
    assert REFERENCE in read.text.split()
    assert REFERENCE in read.details[0].text.split()


@pytest.mark.parametrize(
    ("narrative", "reason"),
    [
        ("/RTRN/AM04/EREF/X", "AM04"),
        ("Refuz debitare directa, motiv MD01", "MD01"),
        ("Retur marfa", None),
        ("Factura AC04", None),
        ("Retur D-20261023-AM04-1-1", None),
    ],
)
def test_a_reason_is_taken_only_where_the_text_speaks_of_a_return(narrative, reason):
    read = detail(narrative)
    assert (read.reason, read.is_return) == (reason, reason is not None)


def test_a_returned_item_is_a_return_even_without_a_reason():
    assert entry(":61:261026D1,NRTIX").details[0].is_return


@pytest.mark.parametrize(
    ("narrative", "name", "iban"),
    [
        (f"-Platitor  OPCOM  {OURS}-Beneficiar  Alfa SRL  {THEIRS}", "Alfa SRL", THEIRS),
        (f"/CNTP/{THEIRS}/AAAAROBU/Alfa SRL//", "Alfa SRL", THEIRS),
        (f"Platitor Alfa {THEIRS} prin RO24BREL0002002472400100", None, None),
        ("Platitor Alfa RO49AAAA1B31007593840001", None, None),
    ],
)
def test_the_other_party_is_given_only_where_there_is_just_one(narrative, name, iban):
    read = detail(narrative)
    assert (read.name, read.iban) == (name, iban)


@pytest.mark.parametrize(
    "written",
    [
        f"/{OURS}",
        f"RNCBROBU/{OURS}",
        f"RNCBROBU {OURS}",
        f"{OURS}RON",
        f"{OURS}/RON",
        " ro13 rncb 0000 0000 0000 0001 RON",
    ],
)
def test_the_account_is_the_iban_alone(written):
    assert read(mt940(account=written)).document[0].account == OURS


def test_a_page_that_is_not_the_last_has_an_interim_balance():
    first = mt940(CREDIT, closing=":62M:C261026RON10,")
    second = mt940(number="7/2").replace(":60F:C261023RON0,", ":60M:C261026RON10,")
    one, two = read(first + second).document
    assert (one.number, one.page, one.last_page, one.closing) == (7, 1, False, None)
    assert (two.number, two.page, two.last_page, two.interim) == (7, 2, True, None)
    assert one.interim.amount == two.opening.amount == two.closing.amount == Decimal(10)
    assert read(first).summary["closing_balance"] == "10.00"


@pytest.mark.parametrize(
    "again",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", "   \n"),
        lambda text: text.replace("\n", "\n\n").replace("Con", "Con\0") + "\x1a",
        lambda text: "{1:F01RNCBROBUAXXX}{2:O940}{3:{108:X}}{4:" + text + "-}{5:{CHK:1}}",
        lambda text: text.replace(":20:S", ":20:T").replace("RON10,", "RON10"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1250"),
        lambda text: text.encode("cp852"),
    ],
)
def test_a_statement_saved_another_way_reads_the_same(again):
    text = mt940(CREDIT, ":86:Plată în Con\nstanţa")
    [statement] = read(again(text)).document
    assert statement.entries[0].text == "Plată în Constanţa"
    assert statement.fingerprint == read(text).document[0].fingerprint


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (mt940(CREDIT, closing=""), "line 1: the statement has no closing balance"),
        (mt940(CREDIT, closing=":62F:C261026RON1"), "line 6: the closing balance has no comma"),
        (mt940(closing=":62F:C261026RON0.00"), "line 5: 'C261026RON0.00' is not a balance"),
        (mt940(CREDIT, ":86:x", closing="") + mt940(), "a second :60F:"),
        (mt940() + CREDIT, "line 6: the statement has no account"),
        (mt940(account=" "), "line 2: the statement names no account"),
        (mt940(":34F:RON0,"), "MT942"),
    ],
)
def test_a_statement_that_is_not_whole_is_rejected(text, cause):
    assert cause in refusal(text)


def test_an_unknown_field_is_noted():
    [note] = read(mt940(":77X:what", CREDIT)).notes
    assert str(note) == "line 5: the unknown field :77X: was passed over"


@pytest.mark.parametrize("text", ["ora,pret\n:20:,1\n", f"<note>\n{mt940()}</note>"])
def test_other_text_is_not_taken_for_a_statement(text):
    assert not any(reader.match(File(text.encode(), Resources())) for reader in STATEMENT_READERS)
