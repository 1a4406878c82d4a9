"""What people type stays text, wherever the gateway writes it."""

import csv
import io
import json
from email import message_from_bytes, policy

import openpyxl

from tests.sites import participant, table, trades

FORMULA = '=HYPERLINK("x")&1+1'
TWO_LINES = "a\r\nBcc: x@example.test\x1b[2J"


def test_a_name_or_a_reason_becomes_no_formula_header_or_log_line(site):
    site.take("p.csv", table(participant("P01", name=FORMULA, valid_from="2026-10-01")))
    deal = "P02", "P01", "1", "500.00", {"contract": "@SUM(A1)"}
    site.take("t.csv", trades(deal, day="2026-10-25"), now="2026-10-26T08:00+02:00")
    site.drop(f"{TWO_LINES}.txt", "nonsense")
    diagnostics = site.run(status=1).err
    (alert,) = site.column("alerts", "id", code="file-rejected")
    assert site("dismiss", alert, "--reason", TWO_LINES).status == 0

    notes = [path.read_text("utf-8-sig") for path in site.sent("participants/P01/*.csv")]
    cells = [cell for note in notes for row in csv.reader(io.StringIO(note)) for cell in row]
    assert any(FORMULA in cell for cell in cells)
    assert [cell for cell in cells if cell.startswith(("=", "@", "+"))] == []

    assert site("month", "summary", "2026-10", "P01", "s.xlsx").status == 0
    sheet = openpyxl.load_workbook(site.folder / "s.xlsx").active
    assert [cell.data_type for row in sheet for cell in row if cell.value == FORMULA] == ["s"]

    mails = [message_from_bytes(p.read_bytes(), policy=policy.default) for p in site.sent("mail/*")]
    assert {mail["Bcc"] for mail in mails} == {None}
    assert all(json.loads(line)["event"] for line in diagnostics.splitlines())
    shown = site("events", "--all").out + site("status").out + site("messages").out
    assert "\x1b" not in shown + diagnostics
    assert not [line for line in shown.splitlines() if line.startswith("Bcc:")]
