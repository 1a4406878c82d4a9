"""Times the console's pages with a year of usual days in the store: `python -m bench.console`.

One day is played for real, and its rows are then copied to each later day. Only the first and the
last day have payloads, which no list reads, and the copied events do not form a valid chain.
The rows of month end are written straight into the store.
"""

import json
import os
import secrets
import socket
import sqlite3
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date, timedelta
from itertools import product
from pathlib import Path

import httpx

from bench import inputs
from bench.processes import GATEWAY, NOW, new_site, timed
from tests.banks import entry, statement, status_report

ROUNDS = 5
DAYS = 365
FIRST_DAY = date(2026, 10, 22)
LAST_DAY = FIRST_DAY + timedelta(DAYS - 1)
INTRADAY = date(2026, 10, 19)
PASSWORD = secrets.token_urlsafe()

# The columns that hold a row number of each table.
NUMBERS = {
    "obligations": "obligation",
    "messages": "message cause origin file met_by proof",
    "deliveries": "",
    "events": "",
    "identities": "",
    "editions": "",
    "payments": "payment follows",
    "entries": "entry return_entry",
    "statements": "",
    "intraday_days": "",
    "notes": "",
    "dues": "",
    "setbacks": "",
}
DAILY_NAMES = "name", "outgoing_name", "document", "text", "title"
UNIQUE_NAMES = "key", "reference", "subject"


def play_one_day(folder: Path) -> None:
    new_site(folder)
    config = folder / "config.toml"
    config.write_text(config.read_text().replace("# answer_minutes = 30", "answer_minutes = 0"))
    inbox = folder / "inbox"
    inputs.master_data(inbox)
    inputs.trades(inbox / "trades.csv", [INTRADAY], 800)
    (inbox / "monday.xml").write_text(statement("2026-10-19", opening="9000000.00"))
    timed(*GATEWAY, "run", "--once", "--now", "2026-10-20T08:00+02:00", cwd=folder)
    inputs.usual_day(folder / "inbox/results.csv")
    orders = (f"PAY{n},order,P{n},{n}17.50,RON,2026-10-23,Nota\n" for n in range(200))
    header = "reference,type,participant,amount,currency,date,details\n"
    (folder / "inbox/payments.csv").write_text(header + "".join(orders))
    timed(*GATEWAY, "run", "--once", *NOW, cwd=folder)
    answer_as_the_bank(folder)
    timed(*GATEWAY, "run", "--once", "--now", "2026-10-21T15:30+02:00", cwd=folder)


def answer_as_the_bank(folder: Path) -> None:
    """It refuses two debits, books every other payment, and takes a fee."""
    listed = subprocess.check_output([*GATEWAY, "payments", "--json"], cwd=folder)
    sent = [row for row in map(json.loads, listed.splitlines()) if row["state"] == "issued"]
    refused = [row["reference"] for row in sent if row["type"] == "debit"][:2]
    booked = (
        entry(f"{'-' * (row['type'] == 'order')}{row['amount']}", row["reference"])
        for row in sent
        if row["reference"] not in refused
    )
    report = status_report(None, payments=dict.fromkeys(refused, "RJCT AC04"))
    (folder / "inbox/report.xml").write_text(report)
    day = statement("2026-10-20", *booked, entry("-5.00", text="Comision"), opening="9000000.00")
    (folder / "inbox/tuesday.xml").write_text(day)


def copy_to_a_year(store: sqlite3.Connection) -> None:
    (last_message,) = store.execute("SELECT max(id) FROM messages").fetchone()
    sizes = {t: store.execute(f"SELECT count(*) FROM {t}").fetchone()[0] for t in NUMBERS}
    offsets = {column: sizes[t] for t, columns in NUMBERS.items() for column in columns.split()}

    def copied(table: str, name: str, type: str) -> str:
        column = f'"{name}"'
        if offset := sizes[table] if name in ("id", "seq") else offsets.get(name):
            return f"{column} + :n * {offset}"
        if type in ("DATE", "DATETIME"):
            return f"date({column}, :n || ' days') || substr({column}, 11)"
        if name == "period":
            return f"date({column}, :n || ' days')"
        if name in UNIQUE_NAMES or (table, name) == ("identities", "document"):
            return f"{column} || '-' || :n"
        return f"replace({column}, '{FIRST_DAY}', :day)" if name in DAILY_NAMES else column

    days = [{"n": n, "day": str(FIRST_DAY + timedelta(n))} for n in range(1, DAYS)]
    for table, size in sizes.items():
        columns = store.execute(f"SELECT name, type FROM pragma_table_info('{table}')")
        values = ", ".join(copied(table, *column) for column in columns)
        first_day = f"FROM {table} WHERE rowid <= {size}"
        store.executemany(f"INSERT INTO {table} SELECT {values} {first_day}", days)
    later = (DAYS - 1) * last_message
    store.execute(f"INSERT INTO payloads SELECT message + {later}, content FROM payloads")
    store.execute(
        "UPDATE facts SET value = replace(value, '2026-10-21', ?)", [str(LAST_DAY - timedelta(1))]
    )
    head = "SELECT seq || ' ' || hash FROM events ORDER BY seq DESC LIMIT 1"
    store.execute(f"UPDATE facts SET value = ({head}) WHERE name = 'chain-head'")
    # What needs a person has been dealt with, on every day but the last.
    for table, change in {
        "obligations": "state = 'met' WHERE state = 'open'",
        "entries": "state = 'set-aside' WHERE state = 'waiting'",
        "setbacks": "is_open = 0, owed = 0 WHERE is_open",
    }.items():
        store.execute(f"UPDATE {table} SET {change} AND id <= {(DAYS - 1) * sizes[table]}")


def add_month_ends(store: sqlite3.Connection) -> None:
    """Each month, each participant has two invoices a side, a regularisation and a dispute."""

    def add(table: str, **row: object) -> None:
        names, marks = ", ".join(f'"{name}"' for name in row), ", ".join("?" * len(row))
        store.execute(f"INSERT INTO {table} ({names}) VALUES ({marks})", list(row.values()))

    (note,) = store.execute("SELECT min(message) FROM notes").fetchone()
    months = sorted({str((FIRST_DAY + timedelta(n)).replace(day=1)) for n in range(DAYS)})
    for n, (month, code) in enumerate(product(months[:-1], range(inputs.PARTICIPANTS))):
        its = {"month": month, "participant": f"P{code}"}
        for number, subject in enumerate(["energy", "service"], 2 * n):
            both = its | {"number": f"PI-{number:06}", "dated": month, "vat": 2100}
            ours = {"series": "PI", "sequence": number, "subject": subject, "is_credit_note": 0}
            ours |= {"buyer": "{}", "charges": "[]", "net": 10000, "payable": 12100}
            add("invoices", **both, **ours, ubl=note, pdf=note)
            add("received_invoices", **both, parts="{}", total=12100, is_original=1)
        add("regularisations", **its, round=1, mode="debit", amount=12100, state="done")
        grounds = {"subject": "invoice", "element": "TVA", "reason": "Cota", "state": "rejected"}
        add("disputes", **its, **grounds, code=f"DS-{n}", registered=f"{month} 08:00", message=note)


def pages(store: sqlite3.Connection) -> Iterator[tuple[str, str]]:
    def latest(kind: str) -> int:
        query = "SELECT max(id) FROM messages WHERE kind = ? AND name LIKE ?"
        suffix = "%.csv" if kind == "day-ahead-results" else "%.xml"
        return store.execute(query, [kind, suffix]).fetchone()[0]

    old = FIRST_DAY + timedelta(30)
    for_staff = f"""
        / /alerts /deadlines /approvals /days /contestations /transfers /parties /parties/P7
        /inbox /inbox?party=P7 /inbox?day={old} /inbox?amount=717.50 /inbox?reference=PAY7-30
        /outbox /outbox?before=1000 /outbox?state=delivered /outbox?state=failed /outbox?party=P7
        /outbox?kind=trade-confirmation /outbox?destination=bank /outbox?day={old}
        /outbox?reference=PAY7-30 /outbox?name=nowhere /documents /documents?kind=schedule
        /payments /payments?participant=P7 /payments?reference=nowhere
        /events /events?party=P7 /events?action=delivered /events?day={old}
        /events?party=P7&action=delivered /events?actor=nobody /events?words=nowhere
        /days/{LAST_DAY} /messages/{latest("trade-confirmation")} /messages/{latest("schedule")}
        /messages/{latest("day-ahead-results")} /messages/{latest("settlement-confirmation")}
        /api/v1/messages?party=P7 /metrics
        /balance /payments/days /payments/refusals /payments?state=settled /payments?date={old}
        /payments?delivery_day={old} /payments?amount=717.50 /statements /statements/entries
        /statements/entries?words=nowhere /statements/entries?amount=717.50 /statements/unmatched
        /guarantees /guarantees/mandates /intraday /intraday?participant=P7 /intraday/days
        /accounts /accounts/P7 /accounts/P7?month={old:%Y-%m} /accounts/P7/csv /months /invoices
        /invoices?month={old:%Y-%m} /invoices/received /invoices/regularisations /disputes
        /months/{old:%Y-%m} /months/{old:%Y-%m}/journal /messages/{latest("pain.008")}
        /messages/{latest("camt.053")} /api/v1/notes?participant=P7 /api/v1/entries
    """
    yield from (("staff", path) for path in for_staff.split())
    for_party = """
        / /documents /documents?kind=trade-confirmation /payments /events /api/v1/messages
        /payments/refusals /intraday /accounts /invoices /disputes
    """
    yield from (("party", path) for path in for_party.split())


@contextmanager
def console(folder: Path) -> Iterator[tuple[str, int]]:
    """Yields its address and its process id."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    config = folder / "config.toml"
    config.write_text(config.read_text().replace("port = 8470", f"port = {port}"))
    for name, *role in ("staff", "approver"), ("party", "party", "--party", "P7"):
        add = [*GATEWAY, "users", "add", name, "--role", *role, "--password-stdin"]
        subprocess.run(add, cwd=folder, input=PASSWORD.encode(), check=True, capture_output=True)
    with subprocess.Popen([*GATEWAY, "console"], cwd=folder, stdout=subprocess.PIPE) as server:
        try:
            yield server.stdout.readline().split()[-1].decode(), server.pid
        finally:
            server.terminate()


def milliseconds(client: httpx.Client, path: str, server: int) -> tuple[float, float]:
    """By the clock, and of the server's CPU, which other work on the machine inflates far less."""

    def now() -> tuple[float, float]:
        user, system = Path(f"/proc/{server}/stat").read_text().rpartition(")")[2].split()[11:13]
        return time.perf_counter(), (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    start = now()
    client.get(path).raise_for_status()
    end = now()
    return (end[0] - start[0]) * 1000, (end[1] - start[1]) * 1000


def time_pages(folder: Path, wanted: list[tuple[str, str]]) -> None:
    with console(folder) as (address, server):
        for user in "staff", "party":
            with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
                client.post("/login", data={"username": user, "password": PASSWORD})
                for path in (path for who, path in wanted if who == user):
                    rounds = [milliseconds(client, path, server) for _ in range(ROUNDS)]
                    clock, cpu = map(statistics.median, zip(*rounds, strict=True))
                    print(f"{clock:6.0f} ms {cpu:6.0f} ms of CPU  {user}  {path}", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        play_one_day(folder := Path(name))
        with closing(sqlite3.connect(folder / "gateway.db")) as store:
            with store:
                copy_to_a_year(store)
                add_month_ends(store)
            for table in "messages", "deliveries", "events", "payments", "entries", "notes":
                print(f"{store.execute(f'SELECT count(*) FROM {table}').fetchone()[0]:,} {table}")
            wanted = list(pages(store))
        time_pages(folder, wanted)


if __name__ == "__main__":
    main()
