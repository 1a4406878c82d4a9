"""The bank's side: its files written by hand, and an independent simulator on loopback."""

import json
import re
import subprocess
import sys
from contextlib import closing, contextmanager
from datetime import date, timedelta
from decimal import Decimal
from http.client import HTTPConnection
from itertools import count
from threading import Thread
from xml.sax.saxutils import escape

import pytest

OUR_IBAN = "RO59RNCB0074029217370032"

_ids = count(1)


def tag(name, *content):
    """Nothing, if it would be empty. `name` may be a path."""
    text = "".join(str(part) for part in content if part is not None)
    for step in reversed(name.split("/")) if text else ():
        text = f"<{step}>{text}</{step}>"
    return text


def _document(version, body):
    return f'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:{version}">{body}</Document>'


def _header(created):
    return tag("GrpHdr", tag("MsgId", f"BANK-{next(_ids)}"), tag("CreDtTm", created))


def _amount(amount, currency="RON"):
    side = "DBIT" if Decimal(amount) < 0 else "CRDT"
    return f'<Amt Ccy="{currency}">{abs(Decimal(amount))}</Amt>{tag("CdtDbtInd", side)}'


def _status(name, status):
    """A status is like "ACCP" or "RJCT AM04"."""
    code, _, reason = (status or "").partition(" ")
    return tag(name, code) + tag("StsRsnInf/Rsn/Cd", reason)


def status_report(file, group=None, payments=None, *, batch=None, batch_status=None):
    """`file` is the MsgId that it answers. `payments` gives statuses by reference."""
    listed = [
        tag("TxInfAndSts", tag("OrgnlEndToEndId", reference), _status("TxSts", status))
        for reference, status in (payments or {}).items()
    ]
    body = (
        _header("2026-10-26T09:00:00+02:00"),
        tag("OrgnlGrpInfAndSts", tag("OrgnlMsgId", file), _status("GrpSts", group)),
        tag(
            "OrgnlPmtInfAndSts",
            tag("OrgnlPmtInfId", batch),
            _status("PmtInfSts", batch_status),
            *listed,
        ),
    )
    return _document("pain.002.001.10", tag("CstmrPmtStsRpt", *body))


def returns(reference, amount, reason):
    payment = (
        tag("OrgnlEndToEndId", reference),
        f'<RtrdIntrBkSttlmAmt Ccy="RON">{amount}</RtrdIntrBkSttlmAmt>',
        tag("RtrRsnInf/Rsn/Cd", reason),
    )
    body = _header("2026-10-26T09:00:00+02:00"), tag("TxInf", *payment)
    return _document("pacs.004.001.09", tag("PmtRtr", *body))


def detail(reference=None, amount=None, *, text="", iban=None, returned=None):
    return tag(
        "TxDtls",
        tag("Refs/EndToEndId", reference),
        _amount(amount) if amount else None,
        tag("RltdPties/DbtrAcct/Id/IBAN", iban),
        tag("RmtInf/Ustrd", escape(text)),
        tag("RtrInf/Rsn/Cd", returned),
    )


def entry(amount, reference=None, *, bank=None, day=None, batch=None, details=(), **more):
    """Above zero is money in. Without a `day`, it has its statement's. `more` is for `detail`."""
    status, reversal = more.pop("status", "BOOK"), more.pop("reversal", None)
    return {
        "amount": Decimal(amount),
        "status": status,
        "day": day,
        "rest": tag("RvslInd", reversal and "true")
        + tag("AcctSvcrRef", bank)
        + tag("NtryDtls", tag("Btch/PmtInfId", batch), *details, detail(reference, **more)),
    }


def statement(day, *entries, opening="0.00", closing=None, kind="camt.053", **more):
    """Unless it is given, the closing balance follows from the entries.

    `more` may give its `name`, `number`, `iban`, and the time of day `at` which it was made.
    Its `page` is like "1", or "2 last". A balance that is False is left out.
    """
    booked = sum(each["amount"] for each in entries if each["status"] == "BOOK")
    closing = Decimal(opening) + booked if closing is None else closing
    root, part, end = {
        "camt.052": ("BkToCstmrAcctRpt", "Rpt", "ITBD"),
        "camt.053": ("BkToCstmrStmt", "Stmt", "CLBD"),
        "camt.054": ("BkToCstmrDbtCdtNtfctn", "Ntfctn", None),
    }[kind]
    night = f"{date.fromisoformat(day) + timedelta(days=1)}T02:00"
    created = f"{day}T{more['at']}" if "at" in more else night
    page, _, last = more.get("page", "").partition(" ")
    body = (
        tag("StmtPgntn", tag("PgNb", page), page and tag("LastPgInd", str(bool(last)).lower())),
        tag("Id", more.get("name", f"{kind}-{day}")),
        tag("ElctrncSeqNb", more.get("number")),
        tag("CreDtTm", f"{created}:00"),
        tag("Acct", tag("Id/IBAN", more.get("iban", OUR_IBAN)), tag("Ccy", "RON")),
        *(
            tag("Bal", tag("Tp/CdOrPrtry/Cd", code), _amount(amount), tag("Dt/Dt", day))
            for code, amount in ([("OPBD", opening), (end, closing)] if end else ())
            if amount is not False
        ),
        *(
            tag(
                "Ntry",
                _amount(each["amount"]),
                tag("Sts/Cd", each["status"]),
                tag("BookgDt/Dt", each["day"] or day),
                each["rest"],
            )
            for each in entries
        ),
    )
    return _document(f"{kind}.001.08", tag(root, _header(f"{created}:00"), tag(part, *body)))


def mt940(day, *lines, opening="0.00", number=1, account=OUR_IBAN):
    """Each line is (amount, the text of its :86:), and may end in the bank's reference."""

    def money(amount, between=""):
        figure = f"{abs(Decimal(amount)):.2f}".replace(".", ",")
        return f"{'D' if Decimal(amount) < 0 else 'C'}{between}{figure}"

    yymmdd = f"{date.fromisoformat(day):%y%m%d}"
    closing = Decimal(opening) + sum(Decimal(amount) for amount, *_ in lines)
    fields = [":20:EXTRAS", f":25:{account}", f":28C:{number}"]
    fields.append(f":60F:{money(opening, f'{yymmdd}RON')}")
    for amount, text, *bank in lines:
        references = "//".join(["NONREF", *filter(None, bank)])
        fields += f":61:{yymmdd}{money(amount)}NTRF{references}", f":86:{text}"
    return "\r\n".join([*fields, f":62F:{money(closing, f'{yymmdd}RON')}", "-"])


def rates(by_day):
    cubes = (
        f'<Cube date="{day}"><Rate currency="EUR">{lei}</Rate></Cube>'
        for day, lei in by_day.items()
    )
    return f'<DataSet xmlns="https://www.bnr.ro/xsd">{tag("Body", *cubes)}</DataSet>'


class MockBank:
    """mock-bank, which takes files from `drop` and puts its own in `pickup`."""

    def __init__(self, port):
        self._port = port

    def __call__(self, method, path, body=None):
        with closing(HTTPConnection("127.0.0.1", self._port, timeout=60)) as connection:
            connection.request(method, f"/_mock/{path}", None if body is None else json.dumps(body))
            response = connection.getresponse()
            answer = response.read()
        assert response.status < 300, answer
        return json.loads(answer)

    @property
    def balance(self):
        return Decimal(self("GET", "accounts/OPCOM")["balance"]).scaleb(-2)


@contextmanager
def mock_bank(drop, pickup, clock, *, iban=OUR_IBAN, balance="0.00", holidays=()):
    """`clock` is Romanian time, like 2026-11-02T09:00. The operator's account is OPCOM."""
    pytest.importorskip("mockbank")
    for folder in drop, pickup:
        folder.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "mockbank", "--host", "127.0.0.1", "--port", "0"]
    command += ["--clock", clock, "--timezone", "Europe/Bucharest"]
    command += ["--drop-dir", drop, "--pickup-dir", pickup]
    command += ["--drop-settle-ms", "0", "--drop-interval-ms", "3600000"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            banners = (re.search(r"listening on http://[\d.]+:(\d+)", ln) for ln in server.stderr)
            bank = MockBank(int(next(filter(None, banners))[1]))
            Thread(target=server.stderr.read, daemon=True).start()  # Lest its log fill the pipe.
            account = {"id": "OPCOM", "name": "OPCOM", "iban": iban, "bic": "RNCBROBU"}
            bani = int(Decimal(balance) * 100)
            bank("POST", "accounts", account | {"currency": "RON", "balance": bani})
            bank("PUT", "holidays", list(holidays))
            yield bank
        finally:
            server.terminate()
