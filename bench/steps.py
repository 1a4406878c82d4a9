"""Where a pass spends its processor time: `python -m bench.steps`, in a site with files waiting.

It makes the pass, and prints the time of each step less that of the steps inside it.
"""

import atexit
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from functools import wraps
from pkgutil import resolve_name
from typing import Any

from gateway import __main__ as entry

STEPS = {
    "Reading and checking the files": ["gateway.engine.intake:Intake._examine"],
    "The procedure's rules, and the rows for the store": ["gateway.engine.intake:Intake._commit"],
    "Writing the bank file": ["gateway.payments.issuing:Issuing._issue"],
    "The event chain": ["gateway.engine.transaction:Transaction.chain_events"],
    "Writing to SQLite": ["gateway.engine.bulk:insert", "sqlalchemy:Connection.commit"],
    "Listing, reading and clearing the source": ["gateway.engine.intake:Intake.poll"],
    "The queue, packing and delivering": ["gateway.engine.courier:Courier.run"],
    "The duties and the review": ["gateway.app:Gateway.do_duties", "gateway.app:Gateway.review"],
}
LIBRARIES = "structlog", "typer", "pydantic.main", "sqlalchemy.dialects.sqlite", "lxml.etree"

_spent = Counter[str]()
_of_thread = threading.local()


def _timed(step: str, work: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(work)
    def timed(*arguments: Any, **options: Any) -> Any:
        outer, _of_thread.inside = getattr(_of_thread, "inside", 0), 0
        start = time.thread_time()
        try:
            return work(*arguments, **options)
        finally:
            whole = time.thread_time() - start
            _spent[step] += whole - _of_thread.inside
            _of_thread.inside = outer + whole

    return timed


def _print() -> None:
    whole = time.process_time()
    _spent["All else: settings, and the threads of SSH and of validation"] = whole - _spent.total()
    for step, seconds in _spent.items():
        print(f"{seconds:5.2f} s {seconds / whole:4.0%}  {step}")


def main() -> None:
    entry.tune()
    for library in LIBRARIES:
        resolve_name(library)
    _spent["Starting Python, and loading the libraries"] = time.process_time()
    _timed("Loading the gateway", resolve_name)("gateway.cli.running")
    for step, names in STEPS.items():
        for name in names:
            owner, attribute = name.replace(":", ".").rsplit(".", 1)
            work = resolve_name(name)
            setattr(resolve_name(owner), attribute, _timed(step, work))
    atexit.register(_print)
    sys.argv[1:1] = "run", "--once"
    entry.main()


if __name__ == "__main__":
    main()
