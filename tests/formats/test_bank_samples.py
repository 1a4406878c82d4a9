"""Other banks' files, against figures and a parser that are not ours."""

import csv
import io
import random
import re
from decimal import Decimal

import pytest

from gateway.formats.bank import RETURNS, STATEMENT_READERS, STATUS_REPORTS, write_csv
from gateway.formats.problems import Rejected
from gateway.formats.reading import File, recognise
from gateway.resources import Resources
from tests.formats.samples import samples_of

READERS = (STATUS_REPORTS, RETURNS, *STATEMENT_READERS)
KINDS = {reader.kind for reader in READERS}


def read(data):
    file = File(data, Resources())
    reader = recognise(file, READERS)
    return reader.kind, reader.read(file)


@pytest.fixture(scope="module")
def samples(shared):
    found = [(row, data) for row, data in samples_of(shared, "bank") if row["kind"] in KINDS]
    assert len(found) >= 35
    return found


@pytest.fixture(scope="module")
def statement_samples(samples):
    return [(row, data) for row, data in samples if row["statements"]]


@pytest.fixture
def entries(shared):
    def entries(name):
        _, reading = read((shared / "samples/bank" / name).read_bytes())
        return [entry for statement in reading.document for entry in statement.entries]

    return entries


def test_every_sample_gives_its_expected_figures(samples):
    for row, data in samples:
        kind, reading = read(data)
        shown = {name: str(value) for name, value in reading.summary.items() if value is not None}
        shown |= {"file": row["file"], "kind": kind, "note": row["note"]}
        assert {column: shown.get(column, "") for column in row} == row


def test_just_the_samples_that_do_not_add_up_are_said_not_to(statement_samples):
    for row, data in statement_samples:
        warned = any("does not add up" in note.cause for note in read(data)[1].notes)
        assert warned == ("does not give the closing balance" in row["note"]), row["file"]


def test_the_csv_holds_each_samples_money_once(statement_samples):
    for row, data in statement_samples:
        table = csv.DictReader(io.StringIO(write_csv(read(data)[1].document).decode()))
        amounts = [Decimal(line["amount"] or 0) for line in table]
        assert sum(a for a in amounts if a > 0) == Decimal(row["credits"]), row["file"]
        assert sum(-a for a in amounts if a < 0) == Decimal(row["debits"]), row["file"]


def test_the_mt940_package_finds_the_same_entries(samples):
    mt940 = pytest.importorskip("mt940")
    for row, data in samples:
        if row["kind"] == "mt940":
            parsed = mt940.parse_statements(io.BytesIO(data), options=mt940.Options.all())
            theirs = [
                (d["amount"].amount, d.get("entry_date") or d["date"], d["bank_reference"] or None)
                for d in (line.data for statement in parsed for line in statement)
            ]
            ours = [e for statement in read(data)[1].document for e in statement.entries]
            assert [(e.amount, e.day, e.bank_reference) for e in ours] == theirs, row["file"]


def test_our_own_kinds_of_file_are_not_taken_for_answers(shared):
    for path in (shared / "samples/bank").glob("pain00[18]*"):
        assert not any(reader.match(File(path.read_bytes(), Resources())) for reader in READERS)


@pytest.mark.parametrize(
    ("file", "name", "iban"),
    [
        ("mt940-ro-bcr.sta", "Test Partner BCR", "RO24BREL0002002472400100"),
        ("mt940-ro-brd.sta", "NEXTERP ROMANIA SRL", "RO89RZBR0000060003480121"),
        ("mt940-ro-ing.sta", "NEXTERP ROMANIA SRL", "RO25INGB0014000031948911"),
        ("mt940-ro-raiffeisen.sta", "QUEHENBERGER LOGISTICS ROU", "RO05RZBR0000060003144073"),
        ("mt940-ro-alpha.sta", "Test Partener Alpha", "RO39BUCU2481304266464RON"),
        ("mt940-rabobank.sta", "CONTRA ACCOUNT HOLDER", None),
        ("camt052-02-returned-debit.xml", "Sven Schuldner", "DES1234567890"),
        ("camt052-08-direct-debit.xml", "Beispiel AG", "DE12345678901234567892"),
        ("camt054-04-direct-debit-batch.xml", "Maria Bernasconi", "CH5109000000250092291"),
    ],
)
def test_the_other_party_is_found_in_each_banks_layout(entries, file, name, iban):
    detail = entries(file)[0].details[0]
    assert (detail.name, detail.iban) == (name, iban)


def test_a_returned_batch_names_each_debit(entries):
    entry = entries("camt053-02-batch-return.xml")[1]
    assert (entry.amount, entry.reversal) == (Decimal("-664.05"), True)
    assert (entry.file, entry.batch) == ("2014/125", "2018/125-20141229-NORM")
    assert [(str(d.amount), d.reference[-3:], d.is_return, d.reason) for d in entry.details] == [
        ("564.05", "408", True, "AC06"),
        ("100.00", "407", True, "AC06"),
    ]


def test_a_return_keeps_its_own_amount_apart_from_the_charges(entries):
    [entry] = entries("camt052-02-returned-debit.xml")
    [detail] = entry.details
    assert (entry.amount, entry.bank_reference) == (-53, None)
    assert (detail.amount, detail.reference, detail.mandate) == (50, None, "TEST1234")


def test_what_the_bank_says_after_the_closing_balance_is_no_entrys_text(entries):
    assert entries("mt940-ro-bcr.sta")[-1].text.endswith("0090.ROL.280")


def test_a_dos_code_page_keeps_its_letters(entries):
    assert "összevont utánvét" in entries("mt940-hu-raiffeisen.sta")[0].text


def damaged(data, dice):
    start = dice.randrange(len(data))
    lines = data.splitlines(keepends=True)
    line = dice.randrange(len(lines))
    value = dice.choice([*re.finditer(rb"(?<=>)[^<\s][^<]*|(?<=:)[\w,]+|(?<=\")\w+", data)])
    junk = dice.choice(
        [b"", b"-1", b"NaN", b"1e9", b"9" * 5000, b"0001-01-01T00:00:00+14:00", "٣".encode()]
        + [b"2026-13-45", b"<Ntry/>", b"<Stmt/>", b"\n:20:", b"\n:61:", b"\xff\x00"] * 2
    )
    return dice.choice(
        [
            data[:start],
            data[:start] + bytes([dice.randrange(256)]) + data[start + 1 :],
            b"".join(lines[:line] + lines[line + 1 :]),
            b"".join(lines[: line + 1] + lines[line:]),
            *[data[: value.start()] + junk + data[value.end() :]] * 4,
        ]
    )


def test_a_damaged_file_is_read_or_rejected_and_nothing_else(samples):
    dice = random.Random(940)
    outcomes = set()
    for _, data in samples:
        for _ in range(60):
            try:
                _, reading = read(damaged(data, dice))
            except Rejected as rejection:
                outcomes.add("rejected" if rejection.problems else "unexplained")
            else:
                outcomes.add("read")
                if isinstance(reading.document, tuple):
                    write_csv(reading.document)
    assert outcomes == {"read", "rejected"}


@pytest.mark.parametrize("name", ["mt940-ro-raiffeisen.sta", "camt053-04-batch.xml"])
def test_a_file_cut_anywhere_never_passes_for_a_sound_one_with_other_figures(shared, name):
    data = (shared / "samples/bank" / name).read_bytes()
    whole = read(data)[1].summary
    for length in range(0, len(data), 1 + len(data) // 700):
        try:
            _, reading = read(data[:length])
        except Rejected:
            continue
        assert reading.summary == whole or reading.notes
