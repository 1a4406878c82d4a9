"""The command that shows what is late, stuck and due."""

from collections import Counter
from dataclasses import asdict
from datetime import datetime, timedelta
from typing import Any

import typer

from gateway.calendar import local_text
from gateway.cli.arguments import All, AsJson, Now
from gateway.cli.opening import open_gateway
from gateway.cli.screen import print_json, print_table, say
from gateway.engine.status import LAST_PASS, REHEARSAL_TIME, Item

commands = typer.Typer()

_GLANCE = 10
_UNWATCHED = timedelta(minutes=10)


@commands.command(rich_help_panel="Look")
def status(
    context: typer.Context, now: Now = None, everything: All = False, as_json: AsJson = False
) -> None:
    """What is late, what is stuck and what is due."""
    with open_gateway(context, now) as gateway:
        gateway.keep_played_time()
        with gateway.store.read() as tx:
            items, last_pass = gateway.site.status(tx), tx.fact(LAST_PASS)
            rehearsal_time = tx.fact(REHEARSAL_TIME)
    mode = "rehearsal" if gateway.site.config.site.rehearsal else "live"
    if as_json:
        site = {"mode": mode, "now": tx.now, "last_pass": last_pass, "played_to": rehearsal_time}
        return print_json([{"section": "site", **site}, *map(asdict, items)])

    counts = Counter(item.section for item in items)
    idle = tx.now - datetime.fromisoformat(last_pass) if last_pass else None
    unwatched = idle is None or idle > _UNWATCHED
    trouble = counts["late"] or counts["stuck"] or counts["alert"] or unwatched
    if unwatched:
        say("The gateway is not running. Deadlines that arose since it ran are not counted.", "red")
    say(
        f"Late: {counts['late']}. Stuck: {counts['stuck']}. Open alerts: {counts['alert']}. "
        f"Due: {counts['due']}. Being sent: {counts['sending']}.",
        "bold red" if trouble else "bold green",
    )
    ran = "It has never run." if idle is None else f"The last pass was {_span(idle)} ago."
    say(f"A {mode} site, at {local_text(tx.now)}. {ran}")
    for section, heading in (
        ("late", "Late"),
        ("stuck", "Stuck"),
        ("due", "Due"),
        ("money", "Money"),
        ("alert", "Alerts"),
    ):
        if some := [item for item in items if item.section == section]:
            say(f"\n{heading}", "bold underline")
            rows = [_status_row(item, tx.now) for item in (some if everything else some[:_GLANCE])]
            print_table(rows, list(rows[0]))
            if len(rows) < len(some):
                say(f"and {len(some) - _GLANCE} more; --all shows them")
    return None


def _status_row(item: Item, now: datetime) -> dict[str, Any]:
    row = {"id": f"{item.type} {item.id}", "state": item.state}
    if item.type != "obligation":
        return row | {"since": item.time, "what": item.text}
    margin = "late_by" if item.section == "late" else "time_left"
    return row | {"due": item.time, margin: _span(now - item.time), "what": item.text}


def _span(length: timedelta) -> str:
    hours, minutes = divmod(abs(length) // timedelta(minutes=1), 60)
    if hours >= 48:
        return f"{hours // 24} days"
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
