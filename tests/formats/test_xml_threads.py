"""libxml2 survives being first used by several threads at once."""

import subprocess
import sys

from tests.sites import ROOT

# Only a process's first schema is at risk, so each try is a fork that has compiled none.
PROGRAM = """
import os, signal
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
from gateway.formats import xml

def validate(_):
    together.wait()
    return schema.problems(xml.parse(b'''<SettlementConfirmations xmlns="urn:opcom-gateway:1"
        deliveryDay="2026-10-25" version="1" resolution="PT15M" issued="2026-10-24T10:00:00Z"/>'''))

schema, together = xml.Schema.shipped("settlement-confirmation.xsd"), Barrier(3)
for _ in range(200):
    if not (child := os.fork()):
        signal.alarm(30)
        os._exit(any(ThreadPoolExecutor(3).map(validate, range(3))))
    if status := os.waitpid(child, 0)[1]:
        raise SystemExit(f"A try ended with the status {status}.")
"""


def test_threads_that_meet_at_the_first_schema_neither_crash_nor_hang():
    done = subprocess.run([sys.executable, "-c", PROGRAM], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
