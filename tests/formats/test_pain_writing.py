"""The pain.008 and pain.001 files that we write, read back with lxml alone."""

import re
import subprocess
import sys
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from gateway.formats.pain import (
    DEBITS,
    ORDERS,
    Account,
    BankProfile,
    Mandate,
    Transaction,
    write_debits,
    write_orders,
)
from gateway.formats.problems import Rejected
from gateway.formats.reading import File
from gateway.resources import Resources
from tests.official import assert_valid

OPERATOR = Account("OPCOM S.A.", "RO13RNCB0000000000000001", "RNCBROBU")
ALFA = Account("Alfa Energie SRL", "RO49AAAA1B31007593840000", "AAAAROBU")
MANDATE = Mandate("M-1", date(2026, 1, 5), "B2B")
ORDER = Transaction("P-1", Decimal("84.70"), "RON", date(2026, 11, 3), "Day 2026-11-01", ALFA)
DEBIT = replace(ORDER, mandate=MANDATE)
FILE = {
    "message_id": "MSG-1",
    "created": datetime.fromisoformat("2026-11-02T08:15:00+02:00"),
    "profile": BankProfile(),
    "resources": Resources(),
}
OLDER = BankProfile(debit_version="pain.008.001.02", order_version="pain.001.001.03")


def debits(*transactions, **changes):
    own = {"creditor": OPERATOR, "creditor_id": "RO62ZZZ13278352"}
    return write_debits(transactions, **(FILE | own | changes)).content


def orders(*transactions, **changes):
    return write_orders(transactions, **(FILE | {"debtor": OPERATOR} | changes)).content


def texts(data, path):
    root = etree.fromstring(data)
    return [element.text for element in root.iterfind(f".//{path}", root.nsmap)]


def refusals(write, *transactions, **changes):
    with pytest.raises(Rejected) as rejected:
        write(*transactions, **changes)
    return [str(problem) for problem in rejected.value.problems]


def named(name):
    return replace(ORDER, counterparty=replace(ALFA, name=name))


@pytest.mark.parametrize("profile", [BankProfile(), OLDER], ids=["2019", "2009"])
@pytest.mark.parametrize("level", ["SEPA", "RON-DIRECT", None])
@pytest.mark.parametrize("bic", ["AAAAROBU", None])
def test_every_version_and_profile_passes_the_official_schema(shared, profile, level, bic):
    profile = replace(profile, service_level=level, charge_bearer=level and "SHAR")
    party, own = replace(ALFA, bic=bic), replace(OPERATOR, bic=bic)
    assert_valid(shared, debits(replace(DEBIT, counterparty=party), creditor=own, profile=profile))
    assert_valid(shared, orders(replace(ORDER, counterparty=party), debtor=own, profile=profile))


def test_a_debit_collects_from_the_counterparty_into_our_account():
    data = debits(DEBIT)
    expected = {
        "GrpHdr/MsgId": "MSG-1",
        "GrpHdr/CreDtTm": "2026-11-02T06:15:00Z",
        "PmtInf/PmtMtd": "DD",
        "PmtTpInf/SvcLvl/Cd": "SEPA",
        "PmtTpInf/LclInstrm/Cd": "B2B",
        "PmtTpInf/SeqTp": "RCUR",
        "PmtInf/ReqdColltnDt": "2026-11-03",
        "PmtInf/CdtrAcct/Id/IBAN": "RO13RNCB0000000000000001",
        "PmtInf/ChrgBr": "SLEV",
        "CdtrSchmeId/Id/PrvtId/Othr/Id": "RO62ZZZ13278352",
        "PmtId/EndToEndId": "P-1",
        "InstdAmt[@Ccy='RON']": "84.70",
        "MndtId": "M-1",
        "DtOfSgntr": "2026-01-05",
        "DrctDbtTxInf/DbtrAgt/FinInstnId/BICFI": "AAAAROBU",
        "DrctDbtTxInf/DbtrAcct/Id/IBAN": "RO49AAAA1B31007593840000",
        "Ustrd": "Day 2026-11-01",
    }
    assert {path: "|".join(texts(data, path)) for path in expected} == expected


def test_an_order_pays_the_counterparty_out_of_our_account():
    data = orders(ORDER)
    assert texts(data, "PmtInf/DbtrAcct/Id/IBAN") == ["RO13RNCB0000000000000001"]
    assert texts(data, "CdtTrfTxInf/CdtrAcct/Id/IBAN") == ["RO49AAAA1B31007593840000"]
    assert texts(data, "ReqdExctnDt/Dt") == ["2026-11-03"]


def test_each_date_and_currency_is_a_batch_with_its_own_totals():
    data = orders(
        replace(ORDER, reference="A", amount=Decimal("0.1"), date=date(2026, 11, 4)),
        replace(ORDER, reference="B", amount=Decimal("1E+3")),
        replace(ORDER, reference="C", amount=Decimal("5.000"), currency="EUR"),
        replace(ORDER, reference="D", amount=Decimal("0.20"), date=date(2026, 11, 4)),
    )
    assert texts(data, "PmtInfId") == ["MSG-1-1", "MSG-1-2", "MSG-1-3"]
    assert texts(data, "EndToEndId") == ["C", "B", "A", "D"]
    assert texts(data, "InstdAmt") == ["5.00", "1000.00", "0.10", "0.20"]
    assert texts(data, "NbOfTxs") == ["4", "1", "1", "2"]
    assert texts(data, "CtrlSum") == ["1005.30", "5.00", "1000.00", "0.30"]


def test_a_long_service_level_is_proprietary():
    data = orders(ORDER, profile=BankProfile(service_level="RON-DIRECT"))
    assert texts(data, "SvcLvl/Prtry") == ["RON-DIRECT"]


@pytest.mark.parametrize("bic", [None, "", "NOTPROVIDED"])
def test_an_unknown_bank_is_not_provided_where_required_and_left_out_elsewhere(bic):
    party = replace(ALFA, bic=bic)
    data = debits(replace(DEBIT, counterparty=party))
    assert texts(data, "DbtrAgt/FinInstnId/Othr/Id") == ["NOTPROVIDED"]
    assert texts(orders(replace(ORDER, counterparty=party)), "CdtrAgt") == []


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("ăâîșşțţ ĂÂÎȘŞȚŢ", "aaisstt AAISSTT"),
        ("Bras\u0326ov", "Brasov"),
        ("Pop & Fiii", "Pop + Fiii"),
        ("„Hidro” <Vest>\n Sud_Est", "'Hidro' Vest Sud-Est"),
        ("Đerdap Straße Łódź", "Djerdap Strasse Lodz"),
        ("Ener\u00adgie\u00a0SA", "Energie SA"),
        ("ß" * 70, "s" * 70),
    ],
)
def test_names_are_transliterated_and_only_then_cut(name, written):
    assert texts(orders(named(name)), "Cdtr/Nm") == [written]


@given(st.text(max_size=200))
def test_any_details_come_out_in_the_banks_characters_or_not_at_all(details):
    for written in texts(orders(replace(ORDER, details=details)), "Ustrd"):
        assert re.fullmatch(r"[A-Za-z0-9/?:().,'+ -]{1,140}", written)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"reference": "P_1"}, "holds '_'"),
        ({"reference": "P" * 36}, "36 characters"),
        ({"reference": "P-1 "}, "ends with a blank"),
        ({"amount": Decimal("0")}, "not above zero"),
        ({"amount": Decimal("NaN")}, "not above zero"),
        ({"amount": Decimal("1.005")}, "more than two decimals"),
        ({"currency": "lei"}, "'lei'"),
        ({"counterparty": replace(ALFA, name="Електро-Енерго")}, "no letter that banks take"),
        ({"counterparty": replace(ALFA, iban="RO49AAAA1B31007593840001")}, "check digits"),
        ({"counterparty": replace(ALFA, bic="A<B")}, "'A<B'"),
        ({"mandate": replace(MANDATE, id="M 1")}, "holds a space"),
    ],
)
def test_a_faulty_payment_is_refused_at_its_place_and_never_mended(change, cause):
    sound = replace(DEBIT, reference="P-0", place="row 2")
    [refusal] = refusals(debits, sound, replace(DEBIT, place="row 3", **change))
    assert refusal.startswith("row 3: ")
    assert cause in refusal


def test_a_reference_is_written_once_whatever_its_case():
    twice = replace(ORDER, place="row 2"), replace(ORDER, reference="p-1", place="row 3")
    assert refusals(orders, *twice) == ["row 3: the reference p-1 is already used (row 2)"]


def test_a_message_id_leaves_room_for_its_batches():
    assert texts(orders(ORDER, message_id="M" * 30), "PmtInfId") == ["M" * 30 + "-1"]
    assert "more than 30" in refusals(orders, ORDER, message_id="M" * 31)[0]


@pytest.mark.parametrize(
    ("write", "transactions", "cause"),
    [
        (debits, [DEBIT, replace(DEBIT, mandate=replace(MANDATE, scheme="CORE"))], "B2B and CORE"),
        (debits, [ORDER], "without a mandate"),
        (orders, [DEBIT], "with a mandate"),
        (debits, [], "at least one"),
    ],
)
def test_what_cannot_make_one_file_is_the_callers_mistake(write, transactions, cause):
    with pytest.raises(ValueError, match=cause):
        write(*transactions)


def test_a_profile_names_only_versions_that_we_write():
    with pytest.raises(ValueError, match=r"not pain\.008\.001\.10"):
        BankProfile(debit_version="pain.008.001.10")


def test_the_banks_own_schema_has_its_say_too_and_is_read_once(tmp_path):
    (tmp_path / "xsd").mkdir()
    (schema := tmp_path / "xsd/pain.001.001.09.xsd").write_text(
        '<schema xmlns="http://www.w3.org/2001/XMLSchema"'
        ' targetNamespace="urn:iso:std:iso:20022:tech:xsd:pain.001.001.09">'
        '<element name="Document"><complexType/></element></schema>'
    )
    assert "Element 'Document'" in refusals(orders, ORDER, resources=Resources(tmp_path))[0]

    schema.write_text("<schema, half written")
    assert "Element 'Document'" in refusals(orders, ORDER, resources=Resources(tmp_path))[0]


@pytest.mark.parametrize("profile", [BankProfile(), OLDER], ids=["2019", "2009"])
@pytest.mark.parametrize(
    ("write", "reader", "transaction"), [(debits, DEBITS, DEBIT), (orders, ORDERS, ORDER)]
)
def test_our_own_file_reads_back_as_it_was_given(profile, write, reader, transaction):
    reading = reader.read(File(write(transaction, profile=profile), Resources()))
    assert [replace(t, place="") for t in reading.document.transactions] == [transaction]
    assert reading.notes == ()


def test_finding_the_iso_schemas_does_not_import_sepaxml():
    script = (
        "import sys; from gateway.formats.pain.schemas import _iso_schemas;"
        "assert _iso_schemas() and 'sepaxml' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
