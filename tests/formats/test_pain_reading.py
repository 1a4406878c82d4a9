"""Ready-made pain.008 and pain.001 files: what is read from them, and what stops them."""

import csv
from datetime import date
from decimal import Decimal

import pytest
from lxml import etree

from gateway.formats.pain import DEBITS, ORDERS, Account, Mandate, Transaction
from gateway.formats.problems import Rejected
from gateway.formats.reading import File, recognise
from gateway.resources import Resources

COLLECTION = """\
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.008.001.08"><CstmrDrctDbtInitn>
<GrpHdr><MsgId>ERP-7</MsgId><CreDtTm>2026-11-02T08:00:00</CreDtTm>
<NbOfTxs>2</NbOfTxs><CtrlSum>30.5</CtrlSum><InitgPty/></GrpHdr>
<PmtInf><PmtInfId>ERP-7-1</PmtInfId><PmtMtd>DD</PmtMtd>
<NbOfTxs>02</NbOfTxs><CtrlSum>30.50</CtrlSum>
<PmtTpInf><LclInstrm><Cd>B2B</Cd></LclInstrm></PmtTpInf>
<ReqdColltnDt>2026-11-03</ReqdColltnDt><Cdtr/>
<CdtrAcct><Id><IBAN>RO13RNCB0000000000000001</IBAN></Id></CdtrAcct><CdtrAgt><FinInstnId/></CdtrAgt>
<DrctDbtTxInf><PmtId><EndToEndId>D-1</EndToEndId></PmtId>
<InstdAmt Ccy="RON">10</InstdAmt>
<DrctDbtTx><MndtRltdInf><MndtId>M-1</MndtId><DtOfSgntr>2026-01-05</DtOfSgntr></MndtRltdInf>
</DrctDbtTx><DbtrAgt><FinInstnId><BICFI>AAAAROBU</BICFI></FinInstnId></DbtrAgt>
<Dbtr><Nm>Alfa</Nm></Dbtr><DbtrAcct><Id><IBAN>RO49AAAA1B31007593840000</IBAN></Id></DbtrAcct>
<RmtInf><Ustrd>Energy</Ustrd><Ustrd>of Sunday</Ustrd></RmtInf></DrctDbtTxInf>
<DrctDbtTxInf><PmtId><EndToEndId>D-2</EndToEndId></PmtId>
<InstdAmt Ccy="RON">20.50</InstdAmt>
<DrctDbtTx><MndtRltdInf><MndtId>M-2</MndtId><DtOfSgntr>2026-02-06</DtOfSgntr></MndtRltdInf>
</DrctDbtTx><DbtrAgt><FinInstnId/></DbtrAgt>
<Dbtr><Nm>Beta</Nm></Dbtr><DbtrAcct><Id><IBAN>DE89370400440532013000</IBAN></Id></DbtrAcct>
</DrctDbtTxInf></PmtInf></CstmrDrctDbtInitn></Document>
"""
B2B = "<PmtTpInf><LclInstrm><Cd>B2B</Cd></LclInstrm></PmtTpInf>"


def read(content, site=None):
    file = File(content.encode() if isinstance(content, str) else content, Resources(site))
    return recognise(file, [DEBITS, ORDERS]).read(file)


def problems(text):
    with pytest.raises(Rejected) as rejected:
        read(text)
    return [str(problem) for problem in rejected.value.problems]


@pytest.mark.parametrize("name", ["pain008-02.xml", "pain008-08.xml", "pain001-09.xml"])
def test_public_samples_give_their_expected_figures(shared, name):
    folder = shared / "samples/bank"
    rows = csv.DictReader((folder / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t")
    row = next(row for row in rows if row["file"] == name)
    total = "debits" if row["debits"] else "credits"
    reading = read((folder / name).read_bytes())
    assert reading.summary == {
        "id": "OurMessageIdentification",
        "version": f"{row['kind']}.001.{name[-6:-4]}",
        "transactions": int(row["transactions"]),
        total: row[total],
    }
    assert reading.notes[0].cause == "the check digits of BG87200500001234567890 are wrong"


def test_of_all_bank_and_tso_samples_only_initiations_are_claimed(shared):
    claimed = {
        (path.name, reader.kind)
        for folder in ("bank", "tso")
        for path in (shared / "samples" / folder).iterdir()
        for reader in (DEBITS, ORDERS)
        if reader.match(File(path.read_bytes(), Resources()))
    }
    assert claimed == {
        ("pain008-02.xml", "pain.008"),
        ("pain008-08.xml", "pain.008"),
        ("pain001-09.xml", "pain.001"),
    }


def test_a_ready_made_debit_is_read_with_its_mandate_and_line():
    initiation = read(COLLECTION).document
    assert initiation.own_accounts == ("RO13RNCB0000000000000001",)
    assert initiation.transactions[0] == Transaction(
        "D-1",
        Decimal("10.00"),
        "RON",
        date(2026, 11, 3),
        "Energy of Sunday",
        Account("Alfa", "RO49AAAA1B31007593840000", "AAAAROBU"),
        Mandate("M-1", date(2026, 1, 5), "B2B"),
        "line 9",
    )


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        (">2</Nb", ">3</Nb", "line 3: NbOfTxs says 3, but the file holds 2"),
        (">02</Nb", ">1</Nb", "line 5: NbOfTxs says 1, but the batch holds 2"),
        (">30.5<", ">30.6<", "line 3: CtrlSum says 30.6, but the file's amounts add up to 30.50"),
        (">30.50<", ">3<", "line 5: CtrlSum says 3, but the batch's amounts add up to 30.50"),
        ("013000", "013001", "line 19: the check digits of DE89370400440532013001 are wrong"),
        (">10<", ">0.00<", "line 10: the amount 0.00 is not above zero"),
        (">10<", ">10.001<", "line 10: the amount 10.001 has more than two decimals"),
        (">10<", ">10,00<", "line 10: '10,00' is not an amount"),
        ("D-2", "d-1", "line 15: the reference d-1 is already used (line 9)"),
        ("D-2", "NOTPROVIDED", "line 15: 'NOTPROVIDED' means no reference"),
        ("<MndtId>M-2</MndtId>", "", "line 17: MndtRltdInf has no MndtId"),
        ("<DtOfSgntr>2026-02-06</DtOfSgntr>", "", "line 17: MndtRltdInf has no DtOfSgntr"),
        (B2B, "", "line 15: neither this debit nor its batch names CORE or B2B"),
        ("B2B", "COR1", "line 6: the scheme COR1 is neither CORE nor B2B"),
        (
            "D-2</EndToEndId></PmtId>",
            "D-2</EndToEndId></PmtId>" + B2B.replace("B2B", "CORE"),
            "line 15: CORE debits cannot share a file with B2B debits",
        ),
        (
            "<IBAN>RO13RNCB0000000000000001</IBAN>",
            "<Othr><Id>1</Id></Othr>",
            "line 4: PmtInf has no CdtrAcct/Id/IBAN",
        ),
        ("<PmtMtd>DD", "<PmtMtd>TRF", "line 4: Element 'PmtMtd'"),
        ("001.08", "001.07", "line 1: there is no schema for pain.008.001.07"),
        ("urn:iso:std:iso:20022:tech:xsd:", "urn:bank:", "line 1: it has the namespace urn:bank:"),
        ("xmlns=", "Xmlns=", "line 1: it has no namespace"),
    ],
)
def test_a_fault_rejects_the_file_and_names_its_line(old, new, problem):
    found = problems(COLLECTION.replace(old, new))
    assert sum(text.startswith(problem) for text in found) == 1, found


def test_all_faults_are_listed_in_order_even_when_the_schema_fails():
    text = COLLECTION.replace("013000", "013001").replace("<Cdtr/>", "").replace("D-1", "D//1")
    assert [p.partition(":")[0] for p in problems(text)] == ["line 8", "line 9", "line 19"]


def test_a_file_that_lacks_any_one_element_is_rejected_or_keeps_both_debits():
    for index in range(1, len(list(etree.fromstring(COLLECTION).iter()))):
        root = etree.fromstring(COLLECTION)
        element = list(root.iter())[index]
        element.getparent().remove(element)
        try:
            transactions = read(etree.tostring(root)).document.transactions
        except Rejected:
            continue
        assert [t.mandate.id for t in transactions] == ["M-1", "M-2"]


def test_a_scheme_may_stand_with_each_debit_instead_of_the_batch():
    text = COLLECTION.replace(B2B, "").replace("</PmtId>", "</PmtId>" + B2B)
    assert [t.mandate.scheme for t in read(text).document.transactions] == ["B2B", "B2B"]


def test_characters_that_a_bank_may_refuse_are_noted():
    [note] = read(COLLECTION.replace("Beta", "Brașov")).notes
    assert str(note) == "line 19: Brașov holds 'ș', which a bank may replace or refuse"


def test_a_site_adds_a_version_by_adding_its_schema(tmp_path):
    (tmp_path / "xsd").mkdir()
    (tmp_path / "xsd/pain.008.001.07.xsd").write_text(
        '<schema xmlns="http://www.w3.org/2001/XMLSchema"'
        ' targetNamespace="urn:iso:std:iso:20022:tech:xsd:pain.008.001.07">'
        '<element name="Document"/></schema>'
    )
    reading = read(COLLECTION.replace("001.08", "001.07"), site=tmp_path)
    assert reading.document.version == "pain.008.001.07"


def test_the_fingerprint_follows_the_content_and_not_how_it_was_saved():
    original = read(COLLECTION).document.fingerprint
    assert read(COLLECTION.replace("\n", "\r\n ").encode("utf-16")).document.fingerprint == original
    assert read(COLLECTION.replace("Beta", "Gama")).document.fingerprint != original
