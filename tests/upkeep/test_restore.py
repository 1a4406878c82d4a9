"""The store is lost some time after its backup, and the world has gone on."""

import re
import shutil
from decimal import Decimal

import pytest

from adapters.local import LocalFiles
from gateway.app import Gateway
from gateway.engine import copying, numbering
from gateway.errors import NotPossible
from gateway.site import Site
from tests.banks import entry, mock_bank, statement, status_report
from tests.sites import payment, plain_xml, table, trades
from tests.stores import on_postgresql, tamper

MONDAY, TUESDAY = "2026-10-26T08:00+02:00", "2026-10-27T08:00+02:00"
DEBIT = "D-20261025-P01-1-1"


def sunday(megawatts="10", version=1):
    return trades(("P02", "P01", megawatts, "500.00"), day="2026-10-25", version=version)


def back_up(site):
    assert site("backup", "backup.db").status == 0


def restore(site, *flags, status=0):
    site.use_database(site.server.new_database() if site.server else "sqlite:///restored.db")
    return site.decide("restore", "backup.db", *flags, status=status)


def reload(site, *names):
    """By default, all that the source has kept."""
    for path in (site.folder / "inbox/done").rglob("*"):
        if path.is_file() and (not names or path.name in names):
            shutil.copy(path, site.folder / "inbox")
    return site.run(status=1)


def confirm(site, *at_bank, flags=(), last="PI-0", status=0):
    """Each of `at_bank` is (reference, amount, date)."""
    rows = [
        {
            "reference": r,
            "type": "order" if r[:2] == "O-" else "debit",
            "amount": a,
            "value_date": d,
        }
        for r, a, d in at_bank
    ]
    (site.folder / "at-bank.csv").write_text(table(*rows))
    word = ["--at-bank", "at-bank.csv"] if rows else ["--nothing-at-bank"]
    done = site.decide("confirm-restore", *word, "--last-invoice", last, *flags, status=status)
    return done.out + done.err


def collect(site):
    """The bank takes its files away. Returns their payments, as `confirm` wants them."""
    found = []
    for path in site.sent("bank/*"):
        found += payments_in(path)
        path.unlink()
    return found


def payments_in(path):
    return [
        (
            each.findtext(".//EndToEndId"),
            each.findtext(".//InstdAmt"),
            "".join(day.itertext()).strip(),
        )
        for batch in plain_xml(path.read_bytes()).iter("PmtInf")
        for day in batch.iter("ReqdColltnDt", "ReqdExctnDt")
        for each in batch.iter("DrctDbtTxInf", "CdtTrfTxInf")
    ]


@on_postgresql
def test_a_restore_repeats_no_debit_whether_it_is_booked_or_only_at_the_bank(site):
    given = []

    def hand_over():
        given.extend(debit for path in site.sent("bank/*.xml") for debit in payments_in(path))
        bank("POST", "drop/scan")

    with mock_bank(site.folder / "outbox/bank", site.folder / "inbox", MONDAY[:16]) as bank:
        with site.blocked("bank"):
            site.take("queued.csv", table(payment("QUEUED")), now=MONDAY, status=1)
        back_up(site)

        site.take("25.csv", sunday())
        hand_over()
        bank("POST", "advance?days=2")
        site.drop("26.csv", trades(("P02", "P01", "2", "500.00"), day="2026-10-26"))
        site.drop("listed.csv", table(payment("LISTED", amount="20.00", date="2026-10-29")))
        (site.folder / "made.csv").write_text(table(payment("MADE", date="2026-10-29")))
        site.drop("made.xml", site("convert", "made.csv", "--to", "pain.008").raw)
        site.run("2026-10-28T08:00+02:00")
        hand_over()  # No answer to these reaches us, and three of them are not booked yet.
        for answer in (site.folder / "inbox").glob("pain.002*"):
            answer.unlink()
        assert (len(given), bank.balance) == (6, Decimal("100.00"))

        restore(site)
        site.drop("new.csv", table(payment("NEW", amount="3.00", date="2026-10-29")))
        before = site.sent()
        assert "confirm-restore" in reload(site).out
        assert site.sent() == before
        assert site.column("payments", "reference", state="issued") == ["QUEUED"]
        assert "leaves that out" in confirm(site, *(d for d in given if d[0] != DEBIT), status=2)
        assert "to the bank: the debit NEW" in confirm(site, *given, flags=["--dry-run"])
        assert "restore-unconfirmed" in site.open_alerts()

        confirm(site, *given)
        site.run()
        hand_over()
        bank("POST", "advance?days=2")
        site.run("2026-10-30T08:00+02:00")
        balance = bank.balance

    references = [reference for reference, *_ in given]
    assert sorted(references) == [
        *(DEBIT, "D-20261026-P01-1-1", "LISTED", "MADE", "NEW", "O-20261025-P02-1-1", "QUEUED")
    ]
    assert balance == Decimal("1223.00")
    assert site.column("payments", "state", type="debit") == ["settled"] * 6
    assert site.rows("bank entries") == []
    assert site("verify").status == 0


@pytest.mark.parametrize("correction_left", [True, False])
def test_a_corrected_day_is_charged_only_what_the_bank_does_not_have(site, correction_left):
    back_up(site)
    site.take("v1.csv", sunday(), now=MONDAY)
    at_bank = collect(site)
    site.take("v2.csv", sunday("12", version=2))
    difference = collect(site)
    assert difference == [("D-20261025-P01-2-1", "1000.00", "2026-10-27")]

    restore(site)
    assert "Load the latest trades" in confirm(site, *at_bank, flags=["--incomplete"], status=2)
    reload(site, "v2.csv")
    confirm(site, *at_bank, *(difference if correction_left else ()))
    site.run()
    assert [amount for _, amount, _ in collect(site)] == ([] if correction_left else ["1000.00"])


def test_a_payment_that_staff_had_issued_again_is_not_issued_a_third_time(site):
    site.drop("25.csv", sunday())
    site.take("list.csv", table(payment("LISTED")), now=MONDAY)
    collect(site)
    back_up(site)
    site.take("no.xml", status_report(None, payments=dict.fromkeys([DEBIT, "LISTED"], "RJCT AC04")))
    site.decide("bank", "reissue", DEBIT, "LISTED")
    site.run()
    again = collect(site)

    restore(site)
    reload(site, "no.xml")
    confirm(site, *again)
    site.run()
    for reference in DEBIT, "LISTED":
        site.decide("bank", "reissue", reference, status=2)
    assert (len(again), collect(site)) == (2, [])


def test_staffs_word_is_held_against_the_store_and_the_banks_files(site):
    site.take("friday.xml", statement("2026-10-22"))
    back_up(site)
    site.take("list.csv", table(payment("A"), payment("B")), now=MONDAY)
    a, b = collect(site)
    restore(site)
    site.run(MONDAY, status=1)

    assert "--nothing-at-bank" in site.decide("confirm-restore", status=2).err
    assert "PI-000000" in site.decide("confirm-restore", "--nothing-at-bank", status=2).err
    assert "no file in the store explains" in confirm(site, a, b, status=2)
    reload(site, "list.csv")
    assert "B shares a file" in confirm(site, a, status=2)
    assert "of 99.00 RON" in confirm(site, a, ("B", "99.00", b[2]), status=2)
    site.run(TUESDAY, status=1)
    assert "Load those up to" in confirm(site, a, b, status=2)
    site.take("booked.xml", statement("2026-10-26", entry("100.00", "A")), status=1)
    assert "leaves that out" in confirm(site, status=2)
    assert site.rows("payments") == []

    confirm(site, a, b)
    assert "No restore awaits" in confirm(site, a, b, status=2)
    assert site.column("payments", "state") == ["settled", "issued"]


def test_the_references_of_a_list_that_is_lost_stay_used(site):
    back_up(site)
    restore(site)
    confirm(site, ("A", "100.00", "2026-10-27"), flags=["--incomplete"])
    assert "used only once" in site.take("found.csv", table(payment("A")), status=1)["reason"]


def test_what_waited_at_the_backup_goes_only_by_staffs_word(site):
    site.route("pain.001", "bank", approval=True)
    with site.blocked("bank"), site.blocked("participants"):
        site.drop("25.csv", sunday())
        site.take("a.csv", table(payment("A", "order")), now=MONDAY, status=1)
    back_up(site)
    restore(site)
    site.decide("cancel", *site.column("deliveries", "id", kind="pain.001"))
    confirm(site)
    site.run()

    assert [reference for reference, *_ in collect(site)] == [DEBIT]
    assert site.column("payments", "state", reference="A") == ["cancelled"]
    assert set(site.column("deliveries", "state", kind="settlement-note")) == {"held"}


def test_a_bank_file_that_was_staged_is_uncertain_and_itself_can_vouch_for_it(site):
    site.drop("a.csv", table(payment("A")))
    site.crash("before", "adapters.folder_destination.RenamingDestination.publish")
    back_up(site)
    site.run()
    restore(site)
    assert site.column("deliveries", "state") == ["uncertain"]
    site.decide("confirm-restore", "--at-bank", *site.sent("bank/*"), "--last-invoice", "PI-0")
    site.run()
    assert site.rows("deliveries", destination="bank")[0]["state"] == "delivered"
    assert len(site.rows("deliveries", destination="bank")) == len(site.sent("bank/*")) == 1


def test_no_temporary_name_mail_name_or_message_id_comes_a_second_time(site, monkeypatch):
    created, real = [], LocalFiles.create
    monkeypatch.setattr(LocalFiles, "create", lambda *a: created.extend(a[1]) or real(*a))
    site.take("first.txt", "nonsense", status=1)
    (first,) = site.sent("mail/*")
    back_up(site)
    for again in range(2):
        site.use_database("sqlite:///gateway.db")
        shutil.rmtree(site.folder / "restored.db.locks", ignore_errors=True)
        (site.folder / "restored.db").unlink(missing_ok=True)
        restore(site)
        site.run(status=1)
        confirm(site)
        site.take(f"bad-{again}.txt", "nonsense", status=1)

    def message_id(path):
        return re.search(r"Message-ID:\s+<(.*)>", path.read_text())[1]

    ids = [message_id(path) for path in site.sent("mail/*")]
    assert len(set(ids)) == 3 > len({each.partition("@")[0] for each in ids})
    parts = [name for name in created if name.endswith(".part") and "/" not in name]
    assert len(set(parts)) == len(parts) >= 3

    original = message_id(first)
    first.unlink()
    site.decide("resend", 1)
    site.run()
    assert message_id(first) == original


@on_postgresql
def test_a_month_end_that_is_lost_repeats_no_invoice_number_and_no_regularisation(site):
    deals = ("P01", "P02", "2", "500.00"), ("P02", "P01", "1", "500.00")
    site.take("31.csv", trades(*deals, day="2026-10-31"), now="2026-11-01T08:00+02:00")
    back_up(site)
    site.run("2026-11-02T08:00+02:00")
    booked = entry("710.00", "D-20261031-P02-1-1"), entry("-500.00", "O-20261031-P01-1-1")
    site.take("paid.xml", statement("2026-11-03", *booked), now="2026-11-04T08:00+02:00")
    site.run("2026-11-18T08:00+02:00")
    at_bank, numbers = collect(site), site.column("month invoices", "number")
    assert [reference for reference, *_ in at_bank] == ["D-20261031-P02-1-1", "D-202610R1-P02-1-1"]
    assert numbers == ["PI-000001", "PI-000002"]

    restore(site)
    reload(site, "paid.xml")
    assert site.rows("month invoices") == []
    paid = "O-20261031-P01-1-1", "500.00", "2026-11-03"
    site.take("yes.xml", status_report(None, payments={at_bank[1][0]: "ACCP"}), status=1)
    forgetful = confirm(site, at_bank[0], paid, last=numbers[-1], flags=["--incomplete"], status=2)
    assert at_bank[1][0] in forgetful
    said = confirm(site, *at_bank, paid, last=numbers[-1], flags=["--incomplete"])
    assert "PI-000001 to PI-000002" in said
    assert {"payment-unexplained", "invoices-lost"} <= set(site.open_alerts())
    site("run", "--once", "--now", site.now)

    assert site.column("month invoices", "number") == ["PI-000003", "PI-000004"]
    assert site.column("deliveries", "state", kind="invoice") == ["held"] * 2
    assert site.column("payments", "state", reference=at_bank[1][0]) == ["issued"]
    assert collect(site) == []
    assert not {"payment-unexplained", "duty-failed"} & set(site.open_alerts())


def test_any_series_that_staff_name_is_guarded_even_if_its_procedure_forgets_to_ask(site):
    back_up(site)
    restore(site)
    confirm(site, flags=["--last-invoice", "CAP-000040"])
    with Gateway(Site.load(site.folder / "config.toml")) as gateway, gateway.store.read() as tx:
        assert numbering.next_in(tx, "CAP", 12) == 41
        with pytest.raises(NotPossible, match="used before"):
            numbering.check_unused(tx, "CAP-000040")


def test_staff_can_issue_no_payment_before_the_restore_is_confirmed(site):
    site.take("a.csv", table(payment("A")))
    site.take("no.xml", status_report(None, payments={"A": "RJCT AC04"}))
    back_up(site)
    restore(site)
    assert "not confirmed" in site.decide("bank", "reissue", "A", status=2).err
    assert site.column("payments", "reference") == ["A"]


@pytest.mark.both_stores
def test_a_backup_is_one_consistent_view_and_holds_up_no_writer(site, monkeypatch):
    real = copying._rows

    def rows_while_a_pass_runs(connection, of):
        if of.name == "events" and not site.sent():
            site.take("meanwhile.csv", table(payment("A")))
        return real(connection, of)

    events = site.rows("events")
    with monkeypatch.context() as patch:
        patch.setattr(copying, "_rows", rows_while_a_pass_runs)
        back_up(site)
    assert len(site.sent("bank/*")) == 1
    restore(site)
    restored = site.rows("events")
    assert restored[: len(events)] == events
    assert restored[len(events)]["action"] == "store-restored"


def test_a_backup_into_a_missing_folder_names_that_folder(site):
    done = site("backup", "nowhere/backup.db")
    assert done.status == 1
    assert "nowhere: No such file or directory" in done.err


def test_nothing_is_overwritten_and_a_backup_cannot_be_run_as_it_is(site):
    back_up(site)
    assert site("backup", "backup.db").status == 2
    assert (site.folder / "backup.db").stat().st_mode & 0o077 == 0
    assert "holds a store already" in site.decide("restore", "backup.db", status=2).err
    assert "not a backup" in site.decide("restore", "config.toml", status=2).err
    site.use_database("sqlite:///backup.db")
    assert "is a backup" in site("run", "--once").err

    tamper(site, "UPDATE events SET text = '' WHERE seq = 3")
    assert "Event 3 does not match" in restore(site, status=2).err
    assert "has 1 faults" in restore(site, "--despite-faults").out
    assert list(site.folder.glob(".gateway-*")) == []
