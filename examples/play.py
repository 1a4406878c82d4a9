"""Plays the examples at their own dates through the checkout's site, and shows what went where.

Played again, it removes nothing: the files come a second time, as duplicates, and nothing is sent.
The bank and the TSO are only folders here, so this script also plays their part, and accepts all.
"""

import json
import shlex
import shutil
import subprocess
import sys
from datetime import datetime
from pathlib import Path
from typing import Any

SITE = Path(__file__).parent.parent
MASTER_DATA = "brps.csv", "participants.csv", "guarantees.csv"
TIMELINE = {
    "2026-10-23T09:00+03:00": [*MASTER_DATA, "payment-list.csv"],
    "2026-10-24T13:00+02:00": ["day-ahead-results.csv"],
    "2026-10-24T13:26+02:00": [],  # The gate has closed: the event lists and Table 1 go.
    "2026-10-25T06:00+02:00": [],
    "2026-10-26T06:15+02:00": ["intraday-trades.csv"],  # The weekend's notes, and their debits.
}

STATUS_REPORT = """<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.002.001.10"><CstmrPmtStsRpt>
  <GrpHdr><MsgId>R-{id}</MsgId><CreDtTm>2026-10-23T09:00:00+03:00</CreDtTm></GrpHdr>
  <OrgnlGrpInfAndSts>
    <OrgnlMsgId>{id}</OrgnlMsgId><OrgnlMsgNmId>{kind}</OrgnlMsgNmId><GrpSts>ACCP</GrpSts>
  </OrgnlGrpInfAndSts>
</CstmrPmtStsRpt></Document>"""
ACKNOWLEDGEMENT = """<AcknowledgementMessage><MessageIdentification v="R-{id}"/>
  <ReceivingMessageIdentification v="{id}"/><ReceivingMessageVersion v="1"/>
  <Reason><ReasonCode v="A01"/></Reason>
</AcknowledgementMessage>"""
ANSWERS = {"pain.008": STATUS_REPORT, "pain.001": STATUS_REPORT, "schedule": ACKNOWLEDGEMENT}


def gateway(*arguments: str, show: bool = True) -> str:
    if show:
        print(f"\n$ gateway {shlex.join(arguments)}", flush=True)
    command = [sys.executable, "-m", "gateway", *arguments]
    done = subprocess.run(command, cwd=SITE, capture_output=True, text=True, check=False)
    if show or done.returncode:
        print(done.stdout, end="")
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout


def rows(listing: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in gateway(listing, "--json", show=False).splitlines()]


def answer_as_partners(now: str) -> None:
    messages = rows("messages")
    names = {message["name"] for message in messages}
    new = [m for m in messages if m["kind"] in ANSWERS and f"answer_{m['name']}" not in names]
    for message in new:
        kind, _, id_, *_ = message["name"].split("_")
        answer = ANSWERS[kind].format(id=id_, kind=kind)
        (SITE / "inbox" / f"answer_{message['name']}").write_text(answer)
    if new:
        print("\nInto inbox/: the partners' answers to what they got")
        gateway("run", "--once", "--now", now)


def waive_the_second_auction() -> None:
    for owed in rows("obligations"):
        if owed["state"] == "open" and owed["text"] == "the day-ahead results for 2026-10-26":
            gateway("waive", str(owed["id"]), "--reason", "The examples hold only one auction.")


def main() -> None:
    site = rows("status")[0]
    if site["mode"] != "rehearsal":
        sys.exit("config.toml is a live site, where the example payments would be real.")
    for time, names in TIMELINE.items():
        now = max(time, site["played_to"] or time, key=datetime.fromisoformat)
        print(f"\nInto inbox/: {', '.join(names) or 'nothing'}")
        for name in names:
            shutil.copyfile(SITE / "examples/site" / name, SITE / "inbox" / name)
        gateway("run", "--once", "--now", now)
        answer_as_partners(now)
        if not names:
            waive_the_second_auction()
    gateway("deliveries", "--all")
    gateway("intraday", "notes")
    gateway("payments")
    gateway("status")
    gateway("verify")
    print("\nThe files are under outbox/. Try: .venv/bin/gateway events")


if __name__ == "__main__":
    main()
