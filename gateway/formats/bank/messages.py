"""Finds the ISO 20022 message in a file, bare or in an envelope, and notes how it deviates."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import chain
from typing import Literal

from lxml import etree

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File

MESSAGES = {
    "pain.002": "CstmrPmtStsRpt",
    "pacs.004": "PmtRtr",
    "camt.052": "BkToCstmrAcctRpt",
    "camt.053": "BkToCstmrStmt",
    "camt.054": "BkToCstmrDbtCdtNtfctn",
}

_KINDS = {name: kind for kind, name in MESSAGES.items()}
_LONGEST_ENVELOPE = 2**18
_ISO_NAMESPACE = re.compile(r"urn:iso:std:iso:20022:tech:xsd:(\w{4}\.\d{3})(\.\d{3}\.\d\d)")

_schema = cache(xml.Schema)


def match(kind: str, file: File) -> float:
    return float(file.parsed(_kind) == kind)


def _kind(data: bytes) -> str | None:
    """Told from the file's beginning, since a whole tree takes ten times the file's size."""
    start = data[:_LONGEST_ENVELOPE]
    # Each name holds one of these words, which a search cannot see in UTF-16 or UTF-32.
    if xml.looks_like_xml(start) and (b"\0" in start or b"Cstmr" in start or b"PmtRtr" in start):
        with suppress(etree.XMLSyntaxError):
            for message in _elements(start, "start", *_KINDS):
                return _KINDS[xml.local_name(message)]
    return None


def only_message(kind: str, file: File) -> xml.Element:
    first, *others = stream(kind, file)
    if others:
        cause = f"it holds more than one {kind} message; send each in a file of its own"
        raise Rejected(Problem(cause, xml.place(others[0])))
    return first


def stream(kind: str, file: File, *names: str) -> Iterator[xml.Element]:
    """Each message, and each element of these names, as soon as it is whole."""
    if not match(kind, file):
        if xml.looks_like_xml(file.data):
            xml.parse(file.data)
        raise Rejected(Problem(f"it is not a {kind}, which has the element {MESSAGES[kind]}"))
    try:
        elements = _elements(file.data, "end", *_KINDS, *names)
        first = next(elements)
        if first.getroottree().docinfo.doctype:
            # Only a DOCTYPE can declare entities, and the full parse refuses those.
            xml.parse(file.data)
        for element in chain([first], elements):
            if (other := _KINDS.get(xml.local_name(element), kind)) != kind:
                cause = f"it holds a {other} beside the {kind}; send each in a file of its own"
                raise Rejected(Problem(cause, xml.place(element)))
            yield element
    except etree.XMLSyntaxError as error:
        # The full parse words the fault as it does for every other kind of file.
        xml.parse(file.data)
        raise Rejected(Problem(f"this is not well-formed XML: {error.msg}")) from None


def _elements(data: bytes, event: Literal["start", "end"], *names: str) -> Iterator[xml.Element]:
    events = etree.iterparse(
        io.BytesIO(data),
        events=(event,),
        tag=["{*}" + name for name in names],
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
    )
    return (element for _, element in events)


def deviations(kind: str, message: xml.Element, file: File) -> list[Problem]:
    """Of its namespace, and from the version's schema if the site has that."""
    namespace = str(message.tag).rpartition("}")[0].removeprefix("{")
    iso = _ISO_NAMESPACE.fullmatch(namespace)
    if iso is None or iso[1] != kind:
        found = f"the namespace {namespace}" if namespace else "no namespace"
        return [Problem(f"it has {found}, and was read as an ISO {kind}", xml.place(message))]
    path = file.resources.own(f"xsd/{iso[1]}{iso[2]}.xsd")
    if path is None or file.root is None:
        return []
    documents = file.root.iter(f"{{{namespace}}}Document")
    return [problem for document in documents for problem in _schema(path).problems(document)]
