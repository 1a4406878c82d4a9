import pytest

from tests.capacity.border import (
    B1,
    BUYER,
    CUT_OFF,
    DAY,
    DELIVERING,
    EMS,
    NOMINATING,
    OTHER,
    P01,
    P02,
    bid,
    curtailment,
    last_text,
    mails_to,
    nomination,
    offer,
    results,
)
from tests.parties.sources import add_source, sent_by
from tests.sites import table

CAI = "RORS-20261025-1-RO-RS-001"
MATCHING = "2026-10-24T23:10+02:00"


def export(*megawatts, seller=P01, buyer=BUYER, cai=CAI):
    return cai, seller, buyer, [*megawatts, 0, 0, 0, 0, 0][: max(5, len(megawatts))]


def reported(site, pattern):
    report = site.xml(pattern)
    return report.findtext("Reason/code"), [
        (int(series.findtext(".//quantity")), series.findtext("Reason/code"))
        for series in report.iter("Confirmed_TimeSeries")
    ]


def test_a_schedule_is_held_to_the_rights_under_its_cai(cleared):
    cases = {
        "61 MW in hour 1 exceed the 60 MW held": nomination(
            P01, export(40), export(21, buyer=OTHER)
        ),
        "1 MW in hour 3 exceed the 0 MW": nomination(P01, export(0, 0, 1)),
        "outside session 1": nomination(P01, export(1, 0, 0, 0, 0, 1)),
        "no rights are allocated": nomination(P01, export(1, cai="RORS-1")),
        "cannot be transferred": nomination(P02, export(1, seller=P02)),
        "is not its party in Romania": nomination(P02, export(1)),
        "the same CAI and parties": nomination(P01, export(1), export(2)),
        "not one whole number": nomination(P01, export("1.5")),
        "negative": nomination(P01, export(-1)),
        "is not the EIC of": nomination(BUYER, export(1)),
    }
    for number, content in enumerate(cases.values()):
        cleared.drop(f"{number}.xml", content)
    cleared.run(NOMINATING, status=1)
    reasons = cleared.column("messages", "reason", kind="nomination")
    assert [c for c, reason in zip(cases, reasons, strict=True) if c not in reason] == []
    assert cleared.rows(f"capacity schedules {DAY}") == []
    assert "is rejected" in last_text(cleared, "participants/P01/capacity-receipt_*")


def test_only_what_both_sides_state_alike_is_confirmed_and_the_rest_lapses(cleared):
    ours = export(30), export(10, buyer=OTHER), export(5, buyer=EMS)
    by_brp, abroad = export(15, seller=B1), export(5, seller=P02, buyer=P01)
    cleared.drop("1.xml", nomination(P01, export(60, buyer=B1)))
    cleared.drop("2.xml", nomination(P01, *ours, version=2))
    cleared.drop("3.xml", nomination(B1, by_brp))
    cleared.take("4.xml", nomination(P02, abroad), now=NOMINATING)
    theirs = export(30), export(11, buyer=OTHER), by_brp, abroad, export(1, cai="RORS-0")
    theirs += export("1.5", buyer=B1), export(-1, buyer=P02), export(1, buyer="NO-EIC")
    cleared.take("5.xml", nomination(EMS, *theirs), now=MATCHING)

    own = "participants/P01/capacity-confirmation_*"
    assert reported(cleared, own) == ("A07", [(30, "A88"), (0, "A29"), (0, "A28")])
    assert reported(cleared, "brps/B1/brp-capacity-confirmation_*") == ("A06", [(15, "A88")])
    assert results(cleared, "scheduled_mw", "lapsed_mw", hour=1) == [("50", "10"), ("0", "40")]
    assert "nomination-in-part" in cleared.open_alerts()


def test_after_the_gate_a_schedule_can_be_repeated_but_not_changed(cleared):
    first = nomination(P01, export(30))
    cleared.take("1.xml", first, now="2026-10-24T22:30+02:00")
    cleared.drop("2.xml", first)
    cleared.drop("3.xml", nomination(P01, export(30), version=2))
    late = nomination(P01, export(31), version=3)
    assert "late" in cleared.take("4.xml", late, now="2026-10-24T22:31+02:00", status=1)["reason"]
    states = cleared.column("messages", "state", kind="nomination")
    assert states == ["accepted", "duplicate", "accepted", "rejected"]


def test_the_serbian_side_counts_until_the_cut_off(cleared):
    cleared.take("ours.xml", nomination(P01, export(30)), now=NOMINATING)
    cleared.run(MATCHING)
    cleared.take("theirs.xml", nomination(EMS, export(30)), now=CUT_OFF)
    assert reported(cleared, "participants/P01/*confirmation*v1.xml") == ("A08", [(0, "A28")])
    assert reported(cleared, "participants/P01/*confirmation*v2.xml") == ("A06", [(30, "A88")])
    cleared.take("late.xml", nomination(EMS, export(0), version=2), now=DELIVERING, status=1)
    cleared.decide("capacity", "cancel", DAY, 1, status=2)


def test_a_party_can_speak_neither_for_the_serbian_side_nor_for_another(cleared):
    add_source(cleared, "P02")
    (cleared.folder / "P02/ems").write_text(nomination(EMS, export(1)))
    other = sent_by(cleared, "P02", nomination(P01, export(1)), status=1)
    assert "not the EIC of P02" in other["reason"]
    assert "only from EMS" in cleared.column("messages", "reason", name="ems")[0]


@pytest.mark.parametrize("resends", [True, False])
def test_a_curtailment_before_the_cut_off_reopens_the_gate_and_caps_the_schedules(cleared, resends):
    cleared.drop("ours.xml", nomination(P01, export(60)))
    cleared.take("theirs.xml", nomination(EMS, export(60)), now=NOMINATING)
    cleared.drop("cut.csv", curtailment(100, 200))
    again = curtailment(100, 200).replace("EMS", "Transelectrica")
    assert cleared.take("same.csv", again, now="2026-10-24T22:45+02:00")["state"] == "duplicate"
    assert results(cleared, "curtailed_mw", hour=1) == [("40",), ("27",)]
    assert "Send new schedules to both TSOs by 2026-10-24 23:10" in mails_to(cleared, "P02")[0]
    if resends:
        cleared.drop("ours.xml", nomination(P01, export(18), version=2))
        cleared.drop("theirs.xml", nomination(EMS, export(18), version=2))
    cleared.run(MATCHING)
    expected = ("A06", [(18, "A88")]) if resends else ("A07", [(20, "A70")])
    assert reported(cleared, "participants/P01/capacity-confirmation_*") == expected


def test_each_hour_is_curtailed_once_and_as_soon_as_it_has_results(cleared):
    def hours(*numbers):
        header, row = curtailment(100, 200).splitlines()
        return "\n".join([header, *(row.replace("RO-RS,1,", f"RO-RS,{n},") for n in numbers)])

    for number, content in enumerate([hours(6), hours(1), hours(1, 2, 6)]):
        cleared.drop(f"{number}.csv", content)
    cleared.run(NOMINATING, status=1)
    assert "has no results" in cleared.column("messages", "reason", name="0.csv")[0]
    # Hour 1 keeps 100/300 of 60 and of 40 MW. Hour 2 keeps 100/260 of 60.
    assert results(cleared, "hour", "curtailed_mw") == [(1, "40"), (1, "27"), (2, "37")]
    assert "curtailment-in-part" in cleared.open_alerts()


def test_a_past_session_in_a_days_schedule_does_not_cost_the_open_one(cleared):
    second = "RORS-20261025-2-RO-RS-001"
    cleared.drop("offer.csv", offer(hours=[6]))
    cleared.take("ours.xml", nomination(P01, export(30)), now=NOMINATING)
    cleared.take("bids.csv", table(bid(hour=6)), now="2026-10-25T01:00+02:00")
    # The first session had no counterpart, and so was confirmed at 0.
    new = export(0, 0, 0, 0, 0, 10, cai=second)
    cleared.drop("ours.xml", nomination(P01, export(0), new, version=2))
    cleared.take("theirs.xml", nomination(EMS, export(30), new), now="2026-10-25T02:20+01:00")
    cleared.run("2026-10-25T03:10+01:00")
    assert results(cleared, "hour", "scheduled_mw", participant="P01") == [
        (1, "0"),
        (2, "0"),
        (6, "10"),
    ]
    assert "nomination-in-part" in cleared.open_alerts()
