"""Files past each limit, given to a process that the kernel holds to 1 GiB and 60 s of work."""

import struct
import zlib

from tests.packing import mail, winmail, zipped
from tests.sites import payment, table

MIB = 2**20
HELD = """import resource
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))"""


def deflated_zeros(mebibytes):
    packer = zlib.compressobj(wbits=-15)
    block = packer.compress(bytes(MIB)) + packer.flush(zlib.Z_FULL_FLUSH)
    return block * mebibytes + packer.flush()


def zeros(mebibytes, *, stated=None, name="zeros", entries=1):
    """A ZIP whose directory lists one run of zeros `entries` times, with the size `stated`."""
    data, name = deflated_zeros(mebibytes), name.encode()
    size = mebibytes * MIB if stated is None else stated
    checksum = zlib.crc32(bytes(size)) if size <= 256 * MIB else 0
    fields = struct.pack("<HHHIIIIHH", 20, 0, 8, 0, checksum, len(data), size, len(name), 0)
    body = b"PK\3\4" + fields + name + data
    directory = (b"PK\1\2\x14\0" + fields + bytes(14) + name) * entries
    return body + directory + b"PK\5\6" + struct.pack("<8xIIH", len(directory), len(body), 0)


def nested(levels):
    return zipped({"inner": nested(levels - 1)}) if levels else table(payment("A"))


def held_pass(site):
    with site.spawn("run", "--once", "--now", site.now, prelude=HELD) as process:
        _, log = process.communicate(timeout=300)
    assert (process.returncode, "unexpected error" in log) == (1, False), log


def test_each_file_past_a_limit_is_refused_with_that_limit_and_the_others_go_on(site):
    empty_part = b"--b\r\n\r\n"
    parts = b"From: a@b.test\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n"
    files = {
        "large.zip": (zeros(3000), "limit of 256 MiB"),
        "large.xlsx": (zeros(3000, name="xl/workbook.xml"), "limit of 256 MiB"),
        "lying.zip": (zeros(3000, stated=10), "damaged"),
        "lying.xlsx": (zeros(3000, stated=10, name="xl/workbook.xml"), "damaged"),
        "overlapping.zip": (zeros(1, entries=900), "limit of 256 MiB"),
        "together.zip": (zipped(dict.fromkeys("abcdefgh", zeros(40))), "limit of 256 MiB"),
        "workbooks.zip": (
            zipped(dict.fromkeys("abcdefgh", zeros(40, name="xl/workbook.xml"))),
            "limit of 256 MiB",
        ),
        "many.zip": (zeros(0, entries=1001), "limit of 1,000 files"),
        "countless.zip": (zeros(0, entries=200_000), "limit of 1,000 files"),
        "many.dat": (winmail(dict.fromkeys(map(str, range(1001)), b"")), "limit of 1,000 files"),
        "countless.dat": (winmail({}) + bytes(5 * MIB), "limit of 500,000 fields"),
        "countless.eml": (parts + empty_part * 10**6, "limit of 20,000 parts"),
        "deep.zip": (nested(6), "limit of 5 levels"),
        "deep.eml": (bytes(mail({"a.zip": nested(5)})), "limit of 5 levels"),
        "deep.xml": (b"<a>" * 10**6, "limit of 100 levels"),
    }
    for name, (content, _) in files.items():
        site.drop(name, content)
    site.drop("within.zip", nested(5))

    held_pass(site)

    reasons = {row["name"]: row["reason"] for row in site.rows("messages", state="rejected")}
    assert reasons.keys() == files.keys()
    assert [reasons[name] for name in files if files[name][1] not in reasons[name]] == []
    assert site.column("payments", "reference") == ["A"]


def test_a_sealed_file_is_held_to_the_same_limit(site, keys):
    with site.settings() as settings:
        settings["sources"]["inbox"]["openpgp"] = keys.source()
    literal_of_open_length = b"\xafb\0\0\0\0\0"
    packer = zlib.compressobj(wbits=-15)
    start = packer.compress(literal_of_open_length) + packer.flush(zlib.Z_FULL_FLUSH)
    site.drop("large.pgp", b"\xa3\1" + start + deflated_zeros(3000))

    held_pass(site)

    assert "limit of 256 MiB" in site.column("messages", "reason", name="large.pgp")[0]


def test_a_batch_is_committed_in_parts_and_a_crash_between_them_doubles_nothing(site):
    for name in "AB":
        site.drop(f"{name}.zip", zipped({"list.csv": table(payment(name)) + "\n" * 1000}))
    prelude = """import os, gateway.engine.intake as intake
intake._UNPACKED_AT_ONCE = 0
real = intake.Intake._commit
intake.Intake._commit = lambda *arguments: (real(*arguments), os.kill(os.getpid(), 9))"""
    with site.spawn("run", "--once", "--now", site.now, prelude=prelude) as process:
        process.communicate(timeout=120)
    assert site.column("payments", "reference") == ["A"]

    site.run()

    assert site.column("messages", "state", name="list.csv") == ["accepted"] * 2
    assert list(site.folder.glob("inbox/*.zip")) == []
