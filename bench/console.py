"""Times the console's pages with a year of usual days in the store: `python -m bench.console`.

One day is played for real, and its rows are then copied to each later day. Only the first and the
last day have payloads, which no list reads, and the copied events do not form a valid chain.
"""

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
from pathlib import Path

import httpx

from bench import inputs
from bench.__main__ import GATEWAY, NOW, ROUNDS, new_site, timed

DAYS = 365
FIRST_DAY = date(2026, 10, 22)
LAST_DAY = FIRST_DAY + timedelta(DAYS - 1)
PASSWORD = secrets.token_urlsafe()

# The columns that hold a row number of each table.
NUMBERS = {
    "obligations": "obligation",
    "messages": "message cause origin file met_by",
    "deliveries": "",
    "events": "",
    "identities": "",
    "editions": "",
    "payments": "",
}
DAILY_NAMES = "name", "outgoing_name", "document", "text", "title"
UNIQUE_NAMES = "key", "reference", "subject"


def play_one_day(folder: Path) -> None:
    new_site(folder)
    config = folder / "config.toml"
    config.write_text(config.read_text().replace("# answer_minutes = 30", "answer_minutes = 0"))
    inputs.master_data(folder / "inbox")
    inputs.usual_day(folder / "inbox/results.csv")
    orders = (f"PAY{n},order,P{n},{n}17.50,RON,2026-10-23,Nota\n" for n in range(200))
    header = "reference,type,participant,amount,currency,date,details\n"
    (folder / "inbox/payments.csv").write_text(header + "".join(orders))
    timed(*GATEWAY, "run", "--once", *NOW, cwd=folder)
    timed(*GATEWAY, "run", "--once", "--now", "2026-10-21T15:30+02:00", cwd=folder)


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
    """
    yield from (("staff", path) for path in for_staff.split())
    for_party = "/ /documents /documents?kind=trade-confirmation /payments /events /api/v1/messages"
    yield from (("party", path) for path in for_party.split())


@contextmanager
def console(folder: Path) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    config = folder / "config.toml"
    config.write_text(config.read_text().replace("port = 8470", f"port = {port}"))
    for name, *role in ("staff", "approver"), ("party", "party", "--party", "P7"):
        add = [*GATEWAY, "users", "add", name, "--role", *role, "--password-stdin"]
        subprocess.run(add, cwd=folder, input=PASSWORD.encode(), check=True, capture_output=True)
    with subprocess.Popen([*GATEWAY, "console"], cwd=folder, stdout=subprocess.PIPE) as server:
        try:
            yield server.stdout.readline().split()[-1].decode()
        finally:
            server.terminate()


def milliseconds(client: httpx.Client, path: str) -> float:
    start = time.perf_counter()
    client.get(path).raise_for_status()
    return (time.perf_counter() - start) * 1000


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        play_one_day(folder := Path(name))
        with closing(sqlite3.connect(folder / "gateway.db")) as store:
            with store:
                copy_to_a_year(store)
            for table in "messages", "deliveries", "events", "payments":
                print(f"{store.execute(f'SELECT count(*) FROM {table}').fetchone()[0]:,} {table}")
            wanted = list(pages(store))
        with console(folder) as address:
            for user in "staff", "party":
                with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
                    client.post("/login", data={"username": user, "password": PASSWORD})
                    for path in (path for who, path in wanted if who == user):
                        median = statistics.median(
                            milliseconds(client, path) for _ in range(ROUNDS)
                        )
                        print(f"{median:6.0f} ms  {user}  {path}", flush=True)


if __name__ == "__main__":
    main()
