from tests.banks import entry, statement, status_report
from tests.sites import payment, table, trades
from tests.stores import on_postgresql, tamper

LATER = "2027-03-01T09:00+02:00"


def prune(site, *flags):
    with site.settings() as settings:
        settings["retention"] = {"payload_days": 90}
    return site.decide("prune", "--now", LATER, *flags).out


def kept(site):
    dropped = set(site.column("events", "message", action="payload-dropped"))
    return [row["name"] for row in site.rows("messages") if row["id"] not in dropped]


def test_old_payloads_go_and_the_chain_still_verifies(site):
    site.take("a.csv", table(payment("A")))
    site.take("s.xml", statement("2026-10-27", entry("100.00", "A")), now="2026-10-28T08:00+02:00")
    assert "Dropped 0" in site.decide("prune", "--now", LATER).out
    assert "Would drop 5" in prune(site, "--dry-run")
    assert "Dropped 5" in prune(site)

    done = site("verify")
    assert (done.status, "dropped for their age: 5" in done.out) == (0, True)
    assert "was dropped on 2027-03-01" in site("save", 1).err
    assert "was dropped" in site.decide("resend", 1, status=2).err
    assert site.take("again.csv", table(payment("A")))["state"] == "duplicate"
    tamper(site, "DELETE FROM payloads")
    assert "again.csv, is missing" in site("verify").out


@on_postgresql
def test_what_is_still_needed_is_kept_however_old_it_is(site):
    site.route("pain.001", "bank", approval=True)
    site.drop("live.csv", table(payment("LIVE")))
    site.drop("held.csv", table(payment("HELD", "order")))
    site.drop("refused.csv", table(payment("REFUSED")))
    site.drop("waiting.csv", table(payment("WAITS", participant="P99")))
    site.take("pending.csv", trades(("P02", "P01", "1", "500.00", {"price_ron": ""})))
    with site.blocked("mail"):
        site.take("no.xml", status_report(None, payments={"REFUSED": "RJCT AC04"}), status=1)
    prune(site)

    names = kept(site)
    assert [name for name in names if name.endswith(".csv")] == [
        f"{name}.csv" for name in ("held", "live", "pending", "refused", "waiting")
    ]
    assert len([name for name in names if name.startswith("pain.")]) == 3
    assert [name.split("_")[-1] for name in names if name.startswith("alert")] == [
        "payment-refused.txt",
        "destination-down.txt",
    ]
    site.decide("bank", "reissue", "REFUSED")
    assert site("verify").status == 0
