"""XML as other systems write it: in other encodings, with prefixes, in an envelope, with a DTD."""

import ctypes
import os
import re
import socket
from contextlib import closing

import pytest
from lxml import etree

from gateway.site import Site as Wiring
from tests.sites import MASTER_DATA, SATURDAY_NOON, Site, payment, readings, table

KINDS = ["pain.008", "pain.001", "schedule", "trade-confirmation", "physical-notification"]
SOAP = "http://www.w3.org/2003/05/soap-envelope"


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    """A file of each kind, without its declaration, and with a Romanian letter where one fits."""
    site = Site(tmp_path_factory.mktemp("clean") / "site")
    for name in *MASTER_DATA, "payment-list.csv", "day-ahead-results.csv":
        site.drop(name)
    site.drop("more.csv", table(payment("A")))
    site.run(SATURDAY_NOON)
    texts = {kind: site.sent(f"**/{kind}_*.xml")[0].read_text("utf-8") for kind in KINDS}
    return {
        kind: text.partition("?>")[2].strip().replace(' name="', ' name="Apă ') + "<!-- ă -->"
        for kind, text in texts.items()
    }


@pytest.fixture(scope="module")
def examine():
    judge = Wiring.default().judge
    return lambda content: judge.examine("a.xml", content)


def declared(text, name, codec=None):
    return f'<?xml version="1.0" encoding="{name}"?>\n{text}'.encode(
        codec or name, "xmlcharrefreplace"
    )


def prefixed(text):
    if ' xmlns="' in text:
        text = re.sub(r"<(/?)(?=\w)", r"<\1p:", text).replace(' xmlns="', ' xmlns:p="')
    return text.encode()


SPELLINGS = {
    "no declaration": str.encode,
    "byte-order mark": lambda text: declared(text, "UTF-8", "utf-8-sig"),
    "UTF-16": lambda text: declared(text, "UTF-16"),
    "UTF-16BE": lambda text: declared(text, "UTF-16BE"),
    "UTF-32": lambda text: declared(text, "UTF-32"),
    "Windows-1250": lambda text: declared(text, "windows-1250"),
    "ISO-8859-2": lambda text: declared(text, "ISO-8859-2"),
    "ASCII": lambda text: declared(text, "US-ASCII"),
    "prefixes": prefixed,
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_another_spelling_gives_the_clean_files_result(clean, examine, spelling):
    for kind, text in clean.items():
        usual, other = examine(text.encode()), examine(SPELLINGS[spelling](text))

        assert (other.kind, other.rejection) == (kind, None)
        assert other.reading.summary == usual.reading.summary
        assert other.outgoing.name == usual.outgoing.name
        if spelling != "prefixes":
            assert other.outgoing.identity == usual.outgoing.identity


@pytest.mark.parametrize(
    ("name", "codec"),
    [("UTF-8", "cp1250"), ("UTF-16", "utf-8"), ("x-unheard-of", "utf-8"), ("IBM037", "cp037")],
)
def test_an_encoding_that_is_misstated_or_unknown_is_named_as_the_cause(
    clean, examine, name, codec
):
    examined = examine(declared(clean["trade-confirmation"], name, codec))

    assert "encoding" in str(examined.rejection)


@pytest.mark.parametrize(
    "envelope",
    [
        f'<s:Envelope xmlns:s="{SOAP}"><s:Header/><s:Body>{{}}</s:Body></s:Envelope>',
        "<Envelope><AppHdr><Fr>bank</Fr></AppHdr>{}</Envelope>",
    ],
    ids=["SOAP", "business header"],
)
def test_an_envelope_is_named_with_the_kind_that_it_holds(clean, examine, envelope):
    for kind, text in clean.items():
        rejection = examine(envelope.format(text).encode()).rejection

        assert f"of the kind {kind} inside the envelope Envelope" in str(rejection)


def test_nothing_that_a_file_or_a_transform_names_is_opened_or_fetched(bare_site, tmp_path):
    (bait := tmp_path / "bait").write_text("<<not XML")
    watch = watching(bait)
    (bare_site.folder / "meter.xslt").write_text(
        '<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform">'
        '<template match="/"><copy-of select="."/>'
        "<copy-of select=\"document(substring-after(//@*, ' '))\"/></template></stylesheet>"
    )
    bare_site.add_meter_kind(transform="meter.xslt")
    with closing(socket.create_server(("127.0.0.1", 0))) as listener:
        listener.setblocking(False)
        places = bait.as_uri(), f"http://127.0.0.1:{listener.getsockname()[1]}/"
        files = [text for place in places for text in pointing_at(place)]
        for number, text in enumerate(files):
            bare_site.drop(f"{number}.xml", text)
        bare_site.run(status=1)

        with pytest.raises(BlockingIOError):
            listener.accept()
    with watch:
        assert watch.read(1024) is None
        bait.read_text()
        assert watch.read(1024)
    assert len(bare_site.rows("messages", direction="in")) == len(files)


def watching(path):
    """An inotify stream, which has something to read once anyone has opened the file."""
    libc, opened = ctypes.CDLL(None), 0x20
    events = libc.inotify_init1(os.O_NONBLOCK)
    assert libc.inotify_add_watch(events, bytes(path), opened) > 0
    return open(events, "rb", buffering=0)


def pointing_at(place):
    root = etree.fromstring(readings(1))
    root.set("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation", f"urn:a {place}")
    include = f'<include xmlns="http://www.w3.org/2001/XInclude" href="{place}" parse="text"/>'
    return [
        f'<!DOCTYPE Readings SYSTEM "{place}">{readings(1)}',
        f'<!DOCTYPE Readings [<!ENTITY e SYSTEM "{place}">]>{readings("&e;")}',
        f'<!DOCTYPE Readings [<!ENTITY % e SYSTEM "{place}">%e;]>{readings(1)}',
        f'<?xml-stylesheet type="text/xsl" href="{place}"?>{readings(1)}',
        readings(include),
        etree.tostring(root),
    ]
