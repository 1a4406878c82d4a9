"""Stores and judges a file that a person has uploaded, or that a form has been made into."""

import hashlib

from gateway.console.actions import Order
from gateway.engine import receiving
from gateway.engine.judging import Examined, Judge, Verdict
from gateway.engine.transaction import Transaction

SOURCE = "console"


def hand_in(tx: Transaction, judge: Judge, file: Examined, content: bytes) -> tuple[int, Verdict]:
    sha256 = hashlib.sha256(content).hexdigest()
    message = receiving.store(tx, file, content, size=len(content), sha256=sha256, source=SOURCE)
    return message, judge.judge(tx, {message: file})[message]


def hand_in_form(order: Order, kind: str, content: bytes) -> tuple[int, Verdict]:
    """From a party's user it counts as from that party, which can speak only for itself."""
    judge, party = order.site.judge, order.user.party
    file = judge.examine(f"{kind}.csv", content, {kind})
    return hand_in(order.tx, judge, file.sent_by(frozenset([party] if party else [])), content)
