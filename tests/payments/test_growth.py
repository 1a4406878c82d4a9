import re

from tests.banks import entry, returns, statement
from tests.payments.issued import THU, TUE, WED, at, bank_says
from tests.stores import query_plans

STEP = re.compile(r"(?:SCAN|SEARCH) (payments|entries|statements|bank_files)\b(.*)")

# For each table, the keys that reach only open business or a few rows. SQLite has no statistics
# here, so it is as glad of a key that nearly every row has.
NARROW = {
    "payments": ("rowid=", "state=", "news=", "period=", "booked_on>"),
    "entries": ("rowid=", "state=", "ours=", "day>"),
    "statements": ("closes_day=", "is_balance=", "day="),
    "bank_files": ("rowid=", "message=", "unsent="),
}
FINISHED = {"settled", "refused", "cancelled", "matched", "assigned"}


def test_an_idle_pass_and_status_read_only_open_business(sent):
    booked = statement(TUE, entry(100, "DEBIT-A"), entry(-7), opening=1000)
    bank_says(sent, booked, returns("DEBIT-A", "100.00", "MD06"), now=at(WED))
    with query_plans(sent) as plans:
        sent.run(at(THU))
        assert "RON is available" in sent("status").out

    tables = set()
    for query, parameters, plan in plans:
        for table, how in (found.groups() for found in map(STEP.match, plan) if found):
            tables.add(table)
            key = how.partition("(")[2]
            assert key.startswith(NARROW[table]), (how, query)
            if key.startswith("state="):
                assert not FINISHED & set(parameters), query
                assert "returned" not in parameters or "return_entry" in key, query
            if key.startswith(("closes_day=", "is_balance=")) and "day=" not in key[11:]:
                assert "LIMIT" in query, query
                assert "USE TEMP B-TREE FOR ORDER BY" not in plan, query
    assert tables == set(NARROW)
