"""Builds adapters and parcels the way the gateway does."""

from datetime import UTC, datetime

from adapters import Letter, Parcel, Receipt
from adapters.registry import destination_settings, source_settings

PARTNER = "partner@example.test"
EVERY_BYTE = bytes(range(256)) + b"\r\n.\r\n\n\r"
SCHEDULE = b'<ScheduleMessage><MessageVersion v="1"/></ScheduleMessage>'


def source_from(table, **more):
    table = {"accepts": ["pain.002"]} | table | more
    if table["type"] != "imap":
        table.setdefault("quiet_seconds", 0)
    return source_settings(table["type"]).model_validate(table)


def destination_from(table, **more):
    return destination_settings(table["type"]).model_validate(table | more)


def parcel(number=1, content=EVERY_BYTE, *, letter=None, **more):
    usual = {
        "subject": "Debits",
        "body": "Vă trimitem fișierul.\n.\n..\n",
        "date": datetime(2026, 11, 3, 9, 30, tzinfo=UTC),
        "message_id": f"<site-{number}@example.test>",
        "recipients": (PARTNER,),
    }
    fields = {"label": f"site-{number}", "attempt": 1, "name": f"debits-{number}.xml"} | more
    return Parcel(content=content, letter=Letter(**usual | (letter or {})), **fields)


def results(outcomes):
    return [outcome.result.name for outcome in outcomes]


def deliver(destination, one):
    """The outcome of the step at which the attempt ends."""
    (staged,) = destination.stage([one])
    return destination.publish([one])[0] if staged.result.name == "DONE" else staged


def arrivals(source, bookmark=None, *, patient=False):
    batches = source.collect(bookmark, patient=patient)
    return files_among(arrival for batch in batches for arrival in batch.arrivals)


def files_among(found):
    """Leaves out each mail that follows its own attachments."""
    return [arrival for arrival in found if not arrival.only_if_known]


def contents(found):
    return {arrival.name: arrival.content for arrival in found}


def accept(source, found):
    return source.acknowledge([Receipt(arrival) for arrival in found])


def files_in(folder):
    return {
        str(path.relative_to(folder)): path.read_bytes()
        for path in sorted(folder.rglob("*"))
        if path.is_file()
    }
