"""`inspect` and `convert` on the bank's files, with no site."""

import csv
import io
import json

import pytest

from tests.banks import detail, entry, statement, status_report
from tests.sites import gateway


@pytest.mark.parametrize("folder", ["bank", "bnr"])
def test_inspect_gives_the_expected_figures_of_every_sample(shared, tmp_path, folder):
    samples = shared / "samples" / folder
    with (samples / "EXPECTED.tsv").open(encoding="utf-8") as table:
        rows = {row.pop("file"): row for row in csv.DictReader(table, delimiter="\t")}
    assert set(rows) == {path.name for path in samples.iterdir() if path.suffix != ".tsv"}
    for name, row in rows.items():
        done = gateway("inspect", samples / name, "--json", cwd=tmp_path)
        found = json.loads(done.out)
        expected = {column: value for column, value in row.items() if value and column != "note"}
        assert (done.status, {c: str(found.get(c)) for c in expected}) == (0, expected), name


def test_a_statement_converts_to_a_row_for_each_payment(tmp_path):
    batch = entry("300.50", details=[detail("A", "100.50"), detail("B", "200.00")])
    (tmp_path / "in").write_text(statement("2026-10-27", batch, entry(-7, status="PDNG")))
    done = gateway("convert", "in", "--to", "csv", cwd=tmp_path)
    rows = csv.DictReader(io.StringIO(done.raw.decode("utf-8-sig")))
    assert [(row["reference"], row["amount"], row["booked"]) for row in rows] == [
        ("A", "100.50", "yes"),
        ("B", "200.00", "yes"),
        ("", "-7.00", "no"),
    ]

    (tmp_path / "in").write_text(status_report("X", "ACCP"))
    assert gateway("convert", "in", "--to", "csv", cwd=tmp_path).status == 2
