"""Every reader, fed seeded damage: it reads the file or rejects it, and nothing else happens."""

import os
import random
import re
from contextlib import suppress
from io import BytesIO
from zipfile import ZipFile

import pytest

from gateway.engine import contents
from gateway.engine.unpacking import Unpacker
from gateway.formats.at_bank import AT_BANK
from gateway.formats.papers import PAPERS
from gateway.formats.problems import Rejected
from gateway.formats.reading import File
from gateway.site import Site as Wiring
from tests import banks, packing
from tests.capacity import border
from tests.formats.tables.files import mail, saved, workbook
from tests.formats.tables.savings import CLEAN, cells
from tests.sites import SATURDAY_NOON, Site, readings, results

ROUNDS = int(os.environ.get("GATEWAY_TEST_ROUNDS", "8"))

ODD_VALUES = [
    *("", " ", "0", "-1", "-0", "1e999", "NaN", "Infinity", "9" * 40, "9" * 5000, "1.23456789"),
    *("٣", "²", "1_0", "0001-01-01", "9999-12-31", "2026-02-30", "0001-01-01T00:00+14:00"),
    *("9999-12-31T23:59:59-14:00", "2026-10-25T02:30", "0001-01-01T00:00Z/9999-12-31T23:00Z"),
    *("PT0M", "P99999999Y", "x" * 300, "=1+1", "ß", "&#0;", "\x00"),
]
RIGHTS = (
    b'<Rights_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:rightsdocument:7:0">'
    b"<mRID>R-1</mRID><revisionNumber>1</revisionNumber><TimeSeries><mRID>1</mRID><Period><Point>"
    b"<position>1</position><quantity>9</quantity></Point></Period></TimeSeries>"
    b"</Rights_MarketDocument>"
)
_VALUE = re.compile(rb'(?<=>)[^<>\s][^<>]*(?=<)|(?<==")[^"]*(?=")')
_CELL = re.compile(rb'[^,;:"\r\n]+')
_ELEMENT = re.compile(rb"<([\w:.]+)(?:[^<>]*/>|[^<>]*>.*?</\1>)", re.DOTALL)


def damaged(data, dice):
    """Mostly in ways that keep the file well-formed, so that the damage gets past the parser."""
    is_xml, at = data.lstrip(b"\xef\xbb\xbf").startswith(b"<"), dice.randrange(len(data) + 1)
    way = dice.random()
    if way < 0.55 and (values := list((_VALUE if is_xml else _CELL).finditer(data))):
        found, other = dice.choice(values), dice.choice(values)
        new = dice.choice(ODD_VALUES).encode() if dice.random() < 0.8 else other[0]
        return data[: found.start()] + new + data[found.end() :]
    if way < 0.8 and (found := (_ELEMENT if is_xml else re.compile(rb".+\n")).search(data, at)):
        return data[: found.start()] + found[0] * dice.choice([0, 0, 2]) + data[found.end() :]
    if way < 0.87:
        return data[:at]
    return data[:at] + dice.randbytes(dice.randrange(4)) + data[at + dice.randrange(4) :]


def damaged_workbook(text, dice):

    with ZipFile(BytesIO(text)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = dice.choice([*parts, *["xl/worksheets/sheet1.xml"] * 6])
    return packing.zipped(parts | {name: damaged(parts[name], dice)})


@pytest.fixture(scope="module")
def site(registered_site, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("damage") / "site", like=registered_site)
    site.add_meter_kind()
    sold = "P01", "sell", 1, "10.0", {"priority_type": "renewable"}
    site.drop("payment-list.csv")
    site.take("r.csv", results(sold, ("P02", "buy", 1, "10.0")), now=SATURDAY_NOON)
    return site


@pytest.fixture(scope="module")
def judge(site):
    return Wiring.load(site.folder / "config.toml").judge


@pytest.fixture(scope="module")
def sound_files(site, shared):
    """The gateway's own, others' samples, and the test bank's."""
    files = {path.name.partition("_")[0]: path.read_bytes() for path in site.sent("**/*.xml")}
    for path in sorted(shared.glob("samples/*/*")):
        if path.suffix != ".tsv" and path.stat().st_size < 40_000:
            files[path.name] = path.read_bytes()
    texts = CLEAN | {"returns": banks.returns("A", "1.00", "MD06"), "meter": readings(1)}
    texts["nomination"] = border.nomination(border.P01, ("CAI", border.P01, border.BUYER, [9] * 5))
    texts["own bids"] = border.bid_document(border.bid_series("A", [9] * 5))
    files |= {name: text.encode() for name, text in texts.items()}
    files["rights"] = RIGHTS
    listed, table = files["payment-list"], files["contestation"].decode()
    html = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in cells("contestation"))
    return files | {
        "zip": packing.zipped({"a.csv": listed}),
        "winmail": packing.winmail({"a.csv": listed}),
        "attached": mail("Good morning.", attached=table),
        "plain body": mail(table),
        "html body": mail(html=f"<table>{html}</table>"),
    }


def outcomes(judge, data):
    found = contents.examine(judge, Unpacker().unpack("file", data), None)
    for each in found.all():
        rejection = each.examined.rejection
        yield each.examined.kind, rejection and " ".join(map(str, rejection.problems))


def test_every_kind_that_is_read_has_a_sound_file_to_damage(judge, sound_files):
    kinds = {kind for data in sound_files.values() for kind, _ in outcomes(judge, data)}
    assert judge.kinds.keys() - kinds == set()


def test_damage_ends_in_a_document_or_in_a_rejection_that_names_a_cause(judge, sound_files):
    book = saved(workbook(list=cells("payment-list")))
    ways = [(name, data, damaged) for name, data in sound_files.items()]
    faults, ends = {}, set()
    for name, data, damage in [*ways, *((f"xlsx {n}", book, damaged_workbook) for n in range(3))]:
        for round_ in range(ROUNDS):
            for _, reason in outcomes(judge, damage(data, random.Random(f"{name} {round_}"))):
                ends.add(reason is None)
                if reason is not None and (not reason or "unexpected error" in reason):
                    faults[reason[:160]] = f"{name}, round {round_}"
    assert not faults, "\n".join(f"{where}: {reason}" for reason, where in faults.items())
    assert ends == {True, False}


@pytest.mark.parametrize(
    ("reader", "data"), [(AT_BANK, CLEAN["at-bank"].encode()), (PAPERS, b"%PDF-1.7\n%%EOF\n")]
)
def test_the_readers_that_stand_apart_from_intake_only_reject(reader, data):
    resources, read = Wiring.default().resources, 0
    for round_ in range(ROUNDS * 5):
        file = File(damaged(data, random.Random(round_)), resources)
        with suppress(Rejected):
            read += bool(reader.match(file) and reader.read(file))
    assert 0 < read < ROUNDS * 5


def test_a_relative_namespace_is_a_named_cause(judge, sound_files):
    data = sound_files["schedule"].replace(b"<ScheduleMessage", b'<ScheduleMessage xmlns:a="b"')
    ((_, reason),) = outcomes(judge, data)
    assert "absolute URI" in reason
