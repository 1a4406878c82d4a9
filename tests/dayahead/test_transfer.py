import email
import email.policy
import io

import openpyxl
import pytest

from tests import servers
from tests.sites import ROOT, SATURDAY_NOON, example, participant, results, table

B1, B2 = "99XBRP1--------V", "99XBRP2--------L"
TABLE_1 = (ROOT / "examples/expected/table-1.csv").read_bytes()
FINAL = "2026-10-24T13:26+02:00"


def table_2(b1_buys="12.2"):
    rows = f"PRE Exemplu 1,{B1},0.0,{b1_buys}\nPRE Exemplu 2,{B2},18.3,0.0\n"
    return f"brp_name,brp_code,sell,buy\n{rows}"


def tables_sent(site):
    """The rows of each Table 1, without the BRPs' names."""
    found = []
    for path in site.sent("mail/transfer-request*"):
        mail = email.message_from_bytes(path.read_bytes(), policy=email.policy.default)
        text = servers.attachments(mail)[path.stem].decode()
        found.append([line.split(",", 1)[1] for line in text.splitlines()[1:]])
    return found


def state(site):
    return site.column("transfer cases", "state")


@pytest.fixture
def site(site):
    """No further results are awaited, so that every alert is the transfer's."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gateway.dayahead.results.Results.await_results", lambda self, tx: None)
        yield site


@pytest.fixture
def asked(site):
    site.take("day-ahead-results.csv", now=SATURDAY_NOON)
    site.run(FINAL)
    return site


def test_the_whole_exchange_runs_through_the_real_mail_servers(site, mail_server):
    tso = [mail_server["RIG_MAIL_PARTNER"]]
    with site.settings() as settings:
        settings["destinations"]["tsoplan"] = servers.smtp(mail_server, recipients=tso)
        settings["sources"]["pzu"] = servers.imap_inbox(mail_server, accepts=["transfer-reply"])
    servers.empty_mailbox(mail_server)
    site.take("day-ahead-results.csv", now=SATURDAY_NOON)
    assert (state(site), servers.read_mailbox(mail_server)) == (["open"], [])

    site.run(FINAL)
    (request,) = servers.read_mailbox(mail_server)
    files = {name.rpartition(".")[2]: data for name, data in servers.attachments(request).items()}
    assert files["csv"] == TABLE_1
    sheet = openpyxl.load_workbook(io.BytesIO(files["xlsx"])).active
    assert [cell.value for cell in sheet[3]] == ["PRE Exemplu 2", B2, 27.8, 0, 18.3, 0]
    body = request.get_body(("plain",)).get_content()
    assert "27.8" in body

    reply = servers.compose(mail_server, {})
    quoted = "".join(f"> {line}\n" for line in body.splitlines())
    reply.set_content(f"Buna ziua,\n\n{table_2().replace(',', ';')}\nCu stima\n\n{quoted}")
    servers.put_mail(mail_server, "INBOX", reply)
    site.run("2026-10-26T10:00+02:00")
    assert (state(site), site.open_alerts()) == (["agreed"], ["transfer-to-do"])

    site.decide("transfer", "confirm", "2026-10-25")
    site.decide("tick-off", *site.column("obligations", "id", form="task"))
    site.run()
    site.run("2026-11-05T10:00+02:00")
    _, confirmation = servers.read_mailbox(mail_server)
    assert "We confirm" in confirmation.get_content()
    assert site.rows("obligations", state="open") == site.open_alerts() == []


def test_the_deadlines_count_working_days(asked):
    # The day is a Sunday, and Table 1 has gone on the Saturday before.
    assert asked.due("Table 1 of") == asked.due("to say that Table 1") == "2026-10-27T21:59:59Z"
    assert asked.due("Table 2") == "2026-10-26T21:59:59Z"


def test_table_2_overdue_is_an_alert_that_names_it(asked):
    asked.run("2026-10-26T23:59+02:00")
    assert asked.open_alerts() == []
    asked.run("2026-10-27T00:00+02:00")
    (text,) = asked.column("alerts", "text", code="transfer-reply-late", closed=None)
    assert "Table 2" in text
    asked.take("t2.csv", table_2())
    assert "transfer-reply-late" not in asked.open_alerts()


@pytest.mark.parametrize(
    ("came", "due"),
    [
        ("2026-10-26T14:30+02:00", "2026-10-26T21:59:59Z"),
        ("2026-10-26T14:31+02:00", "2026-10-27T21:59:59Z"),
        ("2026-10-25T09:00+02:00", "2026-10-26T21:59:59Z"),
    ],
)
def test_the_confirmation_is_due_the_same_day_or_the_next_working_day(asked, came, due):
    asked.take("t2.csv", table_2(), now=came)
    assert asked.due("the confirmation of the BRP") == asked.due("to confirm") == due


def test_a_table_2_that_differs_is_an_alert_and_cannot_be_confirmed(asked):
    asked.take("t2.csv", table_2("12.3"))
    (text,) = asked.column("alerts", "text", code="transfer-reply-differs")
    assert f"{B1} (PRE Exemplu 1) buys 12.3 MWh, not 12.2" in text
    asked.decide("transfer", "confirm", "2026-10-25", status=2)

    workbook, content = openpyxl.Workbook(), io.BytesIO()
    for row in ["brp_name", "brp_code", "sell", "buy"], ["2", B2, 18.3, 0], ["1", B1, 0, 12.2]:
        workbook.active.append(row)
    workbook.save(content)
    asked.take("t2.xlsx", content.getvalue())
    assert (state(asked), asked.open_alerts()) == (["agreed"], ["transfer-to-do"])
    assert asked.take("again.csv", table_2())["state"] == "duplicate"


def test_a_table_2_that_nothing_awaits_is_rejected(site):
    assert "no Table 1 awaits one" in site.take("t2.csv", table_2(), status=1)["reason"]


def test_a_change_of_brp_that_is_loaded_after_the_day_opens_the_case(bare_site):
    site = bare_site
    site.drop("brps.csv")
    site.drop("participants.csv", "\n".join(example("participants.csv").splitlines()[:-1]))
    site.take("day-ahead-results.csv", now=SATURDAY_NOON)
    site.run("2026-10-26T09:00+02:00")
    assert state(site) == []
    site.take("participants.csv")
    assert tables_sent(site) == [[f"{B1},0.0,21.6,0.0,12.2", f"{B2},27.8,0.0,18.3,0.0"]]


def test_only_a_trade_in_the_last_hour_opens_a_case(site):
    site.take("r.csv", results(("P02", "sell", 96, "5.0"), ("P02", "sell", 97, "0")))
    assert state(site) == []


def test_all_of_a_days_changes_share_one_table_rounded_half_up_at_the_end(site):
    site.take("p.csv", table(participant("P03", valid_from="2026-10-26", brp="B1")))
    # 0.15 and 0.1 MWh: each rounds on its own, and their sum of 0.25 goes up.
    offers = ("P02", "sell", 97, "0.3"), ("P02", "sell", 100, "0.3"), ("P03", "sell", 98, "0.4")
    site.take("r.csv", results(*offers), now="2026-10-24T15:00+02:00")
    assert tables_sent(site) == [
        [f"{B1},0.0,0.0,0.3,0.0", f"{B2},0.2,0.0,0.0,0.0", "99XBRP3--------B,0.1,0.0,0.0,0.0"]
    ]


def test_a_later_version_sends_the_table_again_only_if_it_changes(site):
    moved = "P02", "buy", 25, "4.0"
    for version, offers in enumerate(
        [[moved], [moved, ("P03", "sell", 1, "1.0")], [("P03", "sell", 1, "1.0")]], 1
    ):
        day = results(*offers, version=version, resolution="PT60M")
        site.take("r.csv", day, now="2026-10-24T15:00+02:00")
    assert tables_sent(site) == [
        [f"{B1},0.0,0.0,0.0,4.0", f"{B2},0.0,4.0,0.0,0.0"],
        [f"{B1},0.0,0.0,0.0,0.0", f"{B2},0.0,0.0,0.0,0.0"],
    ]
    assert (
        len([row for row in site.rows("obligations", state="open") if "Table 2" in row["text"]])
        == 1
    )


def test_a_change_that_is_withdrawn_before_table_1_goes_cancels_the_case(site):
    site.take("day-ahead-results.csv", now=SATURDAY_NOON)
    site.take("p.csv", table(participant("P02", valid_from="2026-10-26")))
    site.run("2026-11-05T10:00+02:00")
    assert (state(site), tables_sent(site), site.open_alerts()) == (["cancelled"], [], [])


def test_a_wrong_table_2_that_comes_again_does_not_undo_the_mended_one(asked):
    asked.take("a.csv", table_2("12.3"))
    asked.take("b.csv", table_2())
    assert asked.take("c.csv", table_2("12.3"))["state"] == "duplicate"
    assert state(asked) == ["agreed"]
    asked.take("d.csv", table_2("12.4"))
    assert asked.open_alerts() == ["transfer-reply-differs"]


def test_table_2_is_not_awaited_while_only_a_copy_of_table_1_has_gone(site):
    site.route("transfer-request", "tsoplan", "settlement")
    with site.blocked("mail"):
        site.take("day-ahead-results.csv", now="2026-10-24T15:00+02:00", status=1)
    assert state(site) == ["issued"]


def test_a_sentence_about_what_we_sent_does_not_hide_the_table_under_it(asked):
    body = f"The notifications you sent (net position) are updated:\n\n{table_2()}"
    asked.take("re.eml", f"From: a@example.test\nTo: b@example.test\nSubject: Re\n\n{body}")
    assert state(asked) == ["agreed"]


def test_a_brp_left_with_no_position_may_be_blank_in_table_2(site):
    site.take("r.csv", results(("P02", "sell", 100, "8.0")), now="2026-10-24T15:00+02:00")
    site.take("t2.csv", f"brp_name;brp_code;sell;buy\nPRE 1;{B1};2,0;\nPRE 2;{B2};-;\n")
    assert state(site) == ["agreed"]
