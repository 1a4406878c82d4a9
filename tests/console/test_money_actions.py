from gateway.console.actions import SECOND_PERSON
from gateway.console.proposals import CHANGED
from tests.banks import entry, statement
from tests.console.consoles import words
from tests.console.money import LIVE, REFUSED, SCAN, key_of
from tests.sites import participant, payment, table

GROUNDS = {"element": "Preț", "reason": "Prețul nu este cel din tranzacție"}


def state(site, reference):
    return site.column("payments", "state", reference=reference)[0]


def on_payment(person, action, reference, **fields):
    return person.act(action, key_of(person, action, "/payments", reference=reference), **fields)


def approve(person):
    return person.act("approve-proposal", key_of(person, "approve-proposal", "/approvals"))


def test_a_refusal_by_hand_counts_only_once_another_approver_agrees(money):
    site, andrei = money.site, money["andrei"]
    proposed = on_payment(andrei, "record-refusal", LIVE, code="ms03", reason="Telefon BCR")
    assert "Proposal 1 awaits a second person" in words(proposed)
    assert f"code MS03, for {LIVE} debit P02 84.70 RON issued." in words(money["vera"].get("/"))
    assert SECOND_PERSON in words(approve(andrei))
    assert state(site, LIVE) == "issued"
    assert site.rows("events", action="bank-word") == []

    assert f"The debit {LIVE} is refused." in words(approve(money["anca"]))
    assert state(site, LIVE) == "refused"
    (event,) = site.rows("events", action="bank-word")
    assert event["actor"] == "user:anca via console"
    assert "Telefon BCR (proposal 1, by user:andrei via console). Approved: agreed" in event["text"]
    assert money["anca"].act("approve-proposal", 1).status_code == 409
    assert site("verify").status == 0


def test_a_whole_file_is_recorded_and_reissued_and_a_declined_proposal_does_nothing(money):
    site, oana, anca = money.site, money["oana"], money["anca"]
    (live,), (refused,) = (site.column("payments", "message", reference=r) for r in (LIVE, REFUSED))
    assert key_of(oana, "record-refusal-of-file", "/payments", message=live) == str(live)
    oana.act("record-refusal-of-file", live, code="AC04")
    assert "Proposal 1 is declined." in words(oana.act("decline-proposal", 1))
    assert anca.act("approve-proposal", 1).status_code == 409

    oana.act("record-booking-of-file", live, booked_on="2026-11-03")
    approve(anca)
    assert state(site, LIVE) == "settled"

    oana.act("reissue-of-file", refused)
    assert "is issued again as D-20261029-P01-1-2" in words(approve(anca))


def test_an_approval_is_refused_if_it_would_no_longer_do_what_was_shown(quiet):
    site, oana = quiet.site, quiet["oana"]
    site.take("p.csv", table(payment("D-1"), payment("D-2")))
    oana.act("record-refusal-of-file", site.column("payments", "message")[0], code="MS03")
    assert "D-1 is refused. The debit D-2 is refused." in words(oana.get("/approvals"))

    oana.upload("booked.xml", statement("2026-10-23", entry("100.00", "D-2")))
    assert CHANGED in words(approve(quiet["anca"]))
    assert site.column("payments", "state") == ["issued", "settled"]


def test_what_cannot_be_done_is_refused_to_its_author_and_leaves_no_proposal(called):
    oana = called["oana"]
    early = on_payment(oana, "record-booking", LIVE, booked_on="2026-12-01")
    assert (early.status_code, "has not come yet" in words(early)) == (409, True)
    assert on_payment(oana, "record-refusal", LIVE, code="no money").status_code == 422
    assert "proposal-open" not in called.site.open_alerts()


def test_guarantees_are_called_from_the_alert_and_neither_is_used_by_one_person(money):
    site, andrei, anca = money.site, money["andrei"], money["anca"]
    assert "Called for" in words(andrei.act("call", key_of(andrei, "call", "/")))
    assert SECOND_PERSON in words(andrei.act("approve", first := key_of(andrei, "approve", "/")))
    site.run("2026-11-04T08:00+02:00")
    assert (letter := key_of(andrei, "approve", "/")) != first
    assert SECOND_PERSON in words(andrei.act("approve", letter))
    andrei.act("draw", key_of(andrei, "draw", "/"))
    assert SECOND_PERSON in words(approve(andrei))
    assert site.column("guarantees list", "drawn", guarantee="DEP-1") == ["0.00"]

    assert "1000.00 RON is drawn from the deposit DEP-1" in words(approve(anca))
    assert "is approved" in words(anca.act("approve", letter))
    *_, paid = money["hidro"].rows("/accounts")
    assert (paid["What"], paid["Reference"], paid["Balance"]) == ("guarantee", "", "-1,600.00")
    assert "G-2026" not in money["hidro"].get("/events.csv").text


def test_an_entry_is_assigned_from_its_suggestion_and_a_fee_is_set_aside(money):
    site, oana = money.site, money["oana"]
    (link,) = oana.page("/statements/unmatched").xpath("//a[.='Assign to this']/@href")
    typed = dict(oana.page(link).forms[-1].fields) | {"reason": "Comision reținut"}
    assert "Add “difference owed” if" in words(oana.submit(link, **typed))
    assert oana.act("assign", 1, 2, references=LIVE).status_code == 409
    assert f"books the debit {LIVE}" in words(
        oana.submit(link, **typed | {"difference": "charges"})
    )

    oana.act("set-aside", key_of(oana, "set-aside", "/statements/unmatched"), repeated="yes")
    assert site.column("bank entries --all", "state") == ["assigned", "repeated"]
    assert "Every entry is accounted for." in words(oana.get("/statements/unmatched"))

    assert "add “correction”" in words(oana.act("no-trades", delivery_day="2026-10-30"))
    oana.act("no-trades", delivery_day="2026-11-01")
    assert site.column("intraday days", "trades", delivery_day="2026-11-01") == [0]


def test_a_participant_proves_its_payment_and_sends_papers_in_its_own_name(money):
    site, hidro = money.site, money["hidro"]
    debit, paid = key_of(hidro, "prove", "/"), {"paid_on": "2026-11-03"}
    assert "2600.00 RON is owed" in words(hidro.act("prove", debit, amount="26", **paid))
    scan = {"file": ("op.png", SCAN)}
    assert "it is proof of payment" in words(
        hidro.act("prove", debit, amount="2.600,00", files=scan, **paid)
    )
    assert site.column("intraday refusals", "proved") == ["2026-11-03T06:00:00Z"]

    assert "is a duplicate" in words(hidro.act("send-paper", files=scan))
    assert "neither a PDF" in words(hidro.act("send-paper", files={"file": ("a.csv", b"a,b")}))
    hidro.act("send-paper", files={"file": ("mandat.png", SCAN + b" more")})
    assert site.column("messages", "name", kind="paper", party="P01") == ["op.png", "mandat.png"]
    assert site.open_alerts().count("paper-received") == 2


def test_staff_record_proof_with_a_reason_that_is_logged(money):
    proof = {"amount": "2600", "paid_on": "2026-11-03", "reason": "Fax 12"}
    assert "it is proof" in words(on_payment(money["oana"], "record-proof", REFUSED, **proof))
    (text,) = money.site.column("events", "text", action="proof-entered")
    assert text.endswith("Reason: Fax 12")


def test_a_dispute_runs_from_the_participants_note_to_the_answer(money):
    hidro, oana, code = money["hidro"], money["oana"], "DS-20261103-002"
    raised = hidro.act("dispute-note", key_of(hidro, "dispute-note", "/"), value="1,234", **GROUNDS)
    assert f"registered as {code}" in words(raised)
    oana.act("ask", code, question="Care tranzacție?")
    assert "Care tranzacție?" in words(hidro.get(f"/disputes/{code}"))
    hidro.act("inform", code, information="I1-buy")
    hidro.act("send-evidence", code, files={"file": ("ecran.png", SCAN)})
    oana.act("add-evidence", code, files={"file": ("fax.png", SCAN + b" more")})
    oana.act("accept-dispute", code, reason="Aveți dreptate")

    (dispute,) = money.site.rows("disputes list", code=code)
    assert (dispute["delivery_day"], dispute["dated"]) == ("2026-10-29", "2026-10-30")
    assert (dispute["value"], dispute["state"]) == ("1.234", "accepted")
    page = words(hidro.get(f"/disputes/{code}"))
    assert all(each in page for each in ("I1-buy", "ecran.png", "fax.png", "Aveți dreptate"))
    assert "is rejected" in words(oana.act("reject-dispute", "DS-20261103-001"))


def test_every_way_of_raising_a_dispute_names_the_right_party_and_subject(money):
    hidro, about = money["hidro"], {"subject": "invoice", "month": "2026-10"}
    on_payment(hidro, "dispute-payment", REFUSED, **GROUNDS)
    hidro.act("dispute-invoice", key_of(hidro, "dispute-invoice", "/invoices"), **GROUNDS)
    hidro.act("dispute", participant="P06", element="TVA", reason="Cota", **about)
    money["oana"].act("register-dispute", participant="p06", **about, **GROUNDS)
    assert [(row["participant"], row["subject"]) for row in money.site.rows("disputes list")] == [
        *(("P02", "invoice"), ("P01", "debit"), ("P01", "invoice")),
        *(("P01", "invoice"), ("P06", "invoice")),
    ]


def test_a_dispute_that_lacks_something_comes_back_with_what_was_typed(called):
    answer = called["hidro"].act("dispute", subject="note", **GROUNDS)
    assert (answer.status_code, "must give the delivery day" in words(answer)) == (409, True)
    assert GROUNDS["reason"] in answer.text
    assert called.site.rows("messages", source="console") == []


def test_invoices_are_entered_and_replaced_and_a_compensation_is_confirmed(money):
    site, oana = money.site, money["oana"]
    figures = {"subject": "energy", "mwh": "4,000", "net": "2.400,00", "vat": "0"}
    entered = oana.act("enter-invoice", participant="p01", number="H 9", month="2026-10", **figures)
    assert "agrees with the summary" in words(entered)
    oana.act("record-original", key_of(oana, "record-original", "/invoices/received"))
    assert site.column("month invoices --received", "is_original", number="H 9") == [True]

    site.drop("moved.csv", table(participant(valid_from="2026-11-03", address="Strada Nouă 2")))
    paid = statement("2026-11-03", entry("2600.00", text=REFUSED), opening="1579.00")
    site.take("tuesday.xml", paid, now="2026-11-04T08:00+02:00")
    invoice = key_of(oana, "replace-invoice", "/invoices", participant="P01")
    assert "PI-000001 is credited by" in words(oana.act("replace-invoice", invoice))

    assert "No day waits." in words(oana.get("/balance"))

    hidro, rounds = money["hidro"], "/invoices/regularisations"
    request = key_of(hidro, "dispute-request", rounds)
    assert "registered as" in words(hidro.act("dispute-request", request, **GROUNDS))
    oana.act("confirm-compensation", request, files={"file": ("semnat.png", SCAN)})
    (row,) = hidro.rows(rounds)
    assert (row["State"], row["Amount"], bool(row["Signed form"])) == ("done", "2,400.00", True)
