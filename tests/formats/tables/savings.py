"""A clean file of each kind of table, and the ways in which people and spreadsheets save one."""

import csv
import io
import re
from datetime import date

from tests.formats.tables.files import example, saved, workbook


def _first_rows(kind):
    return "".join(example(kind).decode().splitlines(keepends=True)[:3])


CLEAN = {
    **{
        kind: _first_rows(kind)
        for kind in (
            *("brps", "participants", "guarantees", "payment-list"),
            *("day-ahead-results", "intraday-trades"),
        )
    },
    "at-bank": "reference,type,amount,value_date\nD-20261025-P01-1-1,debit,1234.50,2026-10-27\n",
    "capacity-bids": "participant,day,direction,bid_id,hour,quantity_mw,price_eur\n"
    "P01,2026-10-25,RO-RS,A,1,20,1234.50\n",
    "capacity-complaint": "participant,date,contact_name,contact_email,contact_phone,subject,"
    "description,evidence\nP01,2026-10-25,Ana,ana@example.test,021 300,Preț,Este greșit,Oferta\n",
    "capacity-curtailment": "day,direction,hour,remaining_mw,long_term_mw,daily_mw,cause,"
    "requested_by,reason\n2026-10-25,RO-RS,1,100,50,50,emergency,EMS,Linie declanșată\n",
    "capacity-offer": "day,direction,hour,ttc_mw,trm_mw,aac_mw\n2026-10-25,RO-RS,1,700,100,500\n",
    "capacity-registration": "participant,contract,acer_code,trade_register,bank,phone,"
    "representative,contact,brp_address,brp_phone\n"
    "P01,C-1,A0000001B.RO,Text,Text,Text,Text,Text,Text,Text\n",
    "contestation": "participant,delivery_day,interval,side,reason,objection\n"
    "P01,2026-10-25,1,sell,Cantitate greșită,Am vândut 12 MW\n",
    "dispute": "participant,subject,delivery_day,dated,element,reason,value\n"
    "P01,note,2026-10-25,2026-10-26,Prețul,Nu este cel tranzacționat,1234.50\n",
    "dispute-information": "participant,dispute,information\nP01,X-1,Extrasul este atașat\n",
    "proof-of-payment": "participant,debit,amount,paid_on\nP01,D-1,1234.50,2026-10-27\n",
    "transfer-reply": "brp_name,brp_code,sell,buy\nPRE Țara,99XBRP1--------V,1234.5,0.0\n",
}

_DAY, _FRACTION = re.compile(r"\d{4}-\d\d-\d\d"), re.compile(r"-?\d+\.\d+")


def cells(kind):
    return list(csv.reader(io.StringIO(CLEAN[kind])))


def as_csv(rows, encoding="utf-8", delimiter=",", lineterminator="\r\n", before="", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=lineterminator, **dialect).writerows(rows)
    return (before + text.getvalue()).encode(encoding)


def each(rows, change):
    return [rows[0], *([change(cell) for cell in row] for row in rows[1:])]


def romanian(cell):
    if _DAY.fullmatch(cell):
        return f"{date.fromisoformat(cell):%d.%m.%Y}"
    return cell.replace(".", ",") if _FRACTION.fullmatch(cell) else cell


def grouped(cell):
    if _FRACTION.fullmatch(cell):
        whole, _, fraction = cell.partition(".")
        return f"{int(whole):,}".replace(",", ".") + f",{fraction}"
    return (
        " ".join(re.findall(".{1,4}", cell)) if re.fullmatch(r"RO\w{22}", cell) else romanian(cell)
    )


def american(cell):
    day = _DAY.fullmatch(cell) and date.fromisoformat(cell)
    return f"{day.month}/{day.day}/{day.year}" if day else cell


def typed(cell):
    if _DAY.fullmatch(cell):
        return date.fromisoformat(cell)
    return (
        float(cell) if _FRACTION.fullmatch(cell) else int(cell) if cell.isdigit() else cell or None
    )


def cedillas(cell):
    """Windows-1250 has no letters with a comma below."""
    return cell.translate(str.maketrans("șțȘȚ", "şţŞŢ"))


ALWAYS_READ = {
    "Excel's CSV UTF-8": lambda rows: as_csv(rows, "utf-8-sig"),
    "Excel's Unicode text": lambda rows: as_csv(rows, "utf-16", "\t"),
    "Romanian Excel": lambda rows: as_csv(each(rows, romanian), "utf-8-sig", ";"),
    "thousands and spaced IBANs": lambda rows: as_csv(each(rows, grouped), delimiter=";"),
    "Windows-1250": lambda rows: as_csv(each(rows, cedillas), "cp1250", ";"),
    "old Mac": lambda rows: as_csv(rows, lineterminator="\r"),
    "all quoted": lambda rows: as_csv(rows, quoting=csv.QUOTE_ALL),
    "a sep= line": lambda rows: as_csv(rows, delimiter=";", before="sep=;\r\n"),
    "title rows": lambda rows: as_csv([["Raport OPCOM"], [], *rows]),
    "columns reversed": lambda rows: as_csv([row[::-1] for row in rows]),
    "headings in capitals": lambda rows: as_csv([[name.upper() for name in rows[0]], *rows[1:]]),
    "padded cells": lambda rows: as_csv(each(rows, lambda cell: f" {cell}\u00a0")),
    "empty rows and columns": lambda rows: as_csv(
        [[*r, "", ""] for r in [*rows, [""] * len(rows[0])]]
    ),
    "XLSX of text": lambda rows: saved(workbook(table=rows)),
    "XLSX of numbers and dates": lambda rows: saved(workbook(table=each(rows, typed))),
    "XLSX below a title": lambda rows: saved(
        workbook(empty=[], table=[["Raport"], [], *([None, *row] for row in rows)])
    ),
}

READ_OR_EXPLAINED = {
    "American dates": (lambda rows: as_csv(each(rows, american)), "day|date"),
    "a total below": (lambda rows: as_csv([*rows, ["Total", "12"]]), r"row \d"),
    "each line in one cell": (lambda rows: as_csv([[",".join(r)] for r in rows]), "header|column"),
    "XLS": (lambda rows: b"\xd0\xcf\x11\xe0" + as_csv(rows), "old Office file"),
    "PDF": (lambda rows: b"%PDF-1.7\n" + as_csv(rows), "a PDF"),
}
