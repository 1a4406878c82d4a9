"""A clerk's day, in Chromium. A breach of the content security policy fails any of these."""

import re
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.console.consoles import PASSWORD, served
from tests.console.money import LIVE
from tests.sites import payment, readings, table

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser(money_site):
    """After the month end: pyHanko cannot sign on a thread where Playwright's event loop runs."""
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def log_in(browser):
    contexts, complaints, hosts = [], [], set()

    def log_in(console, name):
        contexts.append(browser.new_context(base_url=console.address, locale="en-GB"))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: complaints.append(error.message))
        page.on("console", lambda line: "Policy" in line.text and complaints.append(line.text))
        page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
        page.goto("/")
        page.get_by_label("User name").fill(name)
        page.get_by_label("Password").fill(PASSWORD)
        page.keyboard.press("Enter")
        page.wait_for_url("/")
        return page

    yield log_in
    for context in contexts:
        context.close()
    assert (complaints, hosts) == ([], {"127.0.0.1"})


def alert(page, code):
    return page.locator("section", has=page.get_by_role("heading", name=code))


def decide(page, where, action, reason):
    where.get_by_role("link", name=action, exact=True).click()
    page.get_by_label("Reason").fill(reason)
    page.get_by_role("button", name=action).click()


def go(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name).click()


def test_a_rejected_file_is_mended_and_uploaded(busy, log_in, tmp_path):
    page = log_in(busy, "oana")
    alert(page, "file-rejected").get_by_role("link", name="Open").click()
    expect(page.locator("mark")).to_have_text(["12,3,4", "31.11.2026"])
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    faulty = download.value.path().read_text()
    mended = tmp_path / download.value.suggested_filename
    mended.write_text(faulty.replace("12,3,4", "12.34").replace("31.11.", "27.11."))

    go(page, "Inbox")
    page.get_by_label("File").set_input_files(mended)
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_role("status")).to_contain_text("tarife.csv is accepted")
    page.get_by_role("link", name="What changed").click()
    expect(page.locator("ins")).to_have_text(["12.34", "27.11.2026"])

    assert "file-rejected" not in busy.site.open_alerts()
    assert busy.site.column("payments", "amount", reference="T-2") == ["12.34"]


def test_a_participant_contests_and_reads_the_clerks_answer(busy, log_in):
    party = log_in(busy, "hidro")
    party.get_by_role("link", name="Contest", exact=True).click()
    party.get_by_label("Interval").fill("7")
    party.get_by_label("Side").select_option("sell")
    party.get_by_label("Reason").fill("Preț greșit")
    party.get_by_label("Objection").fill("Oferta era la 300 de lei")
    party.get_by_role("button", name="Contest").click()
    expect(party.get_by_role("status")).to_contain_text("registered as C-20261025-002")

    clerk = log_in(busy, "oana")
    contested = alert(clerk, "contestation-open").locator(".item", has_text="Preț greșit")
    decide(clerk, contested, "Reject", "Se aplică prețul de închidere")
    expect(clerk.get_by_role("status")).to_have_text("Contestation C-20261025-002 is rejected.")

    party.reload()
    party.get_by_role("link", name="C-20261025-002-rejected").click()
    expect(party.get_by_role("region")).to_contain_text("Se aplică prețul de închidere")


def test_an_uncertain_delivery_is_settled_by_keyboard_alone(site, log_in):
    site.add_meter_kind()
    site.drop("m.xml", readings(1))
    site.leave_uncertain("meters")

    with served(site) as console:
        page = log_in(console, "oana")
        page.keyboard.press("Tab")
        page.keyboard.press("Enter")
        for _ in range(7):
            page.keyboard.press("Tab")
        expect(page.get_by_role("link", name="It arrived")).to_be_focused()
        page.keyboard.press("Enter")
        expect(page.get_by_label("Reason")).to_be_focused()
        page.keyboard.type("They have it")
        page.keyboard.press("Tab")
        page.keyboard.press("Enter")
        expect(page.get_by_text("Nothing needs you")).to_be_visible()
    assert site.column("deliveries", "state", kind="meter-data") == ["delivered"]


def test_a_resent_bank_file_leaves_only_when_a_second_user_approves_it(quiet, log_in):
    site = quiet.site
    site.take("p.csv", table(payment("D-1"), payment("O-1", "order")))
    for file in site.sent("bank/*"):
        file.unlink()

    first = log_in(quiet, "andrei")
    go(first, "Outbox")
    first.wait_for_url("/outbox")  # and for its script, which ticks the other boxes
    first.get_by_label("Choose all").check()
    first.get_by_role("button", name="Resend").click()
    first.get_by_label("Reason").fill("The bank has lost both")
    first.get_by_role("button", name="Resend").click()
    go(first, "Approvals")
    first.get_by_role("link", name="Approve", exact=True).first.click()
    expect(first.get_by_role("alert")).to_contain_text("This takes a second person")

    second = log_in(quiet, "anca")
    go(second, "Approvals")
    decide(second, second.get_by_role("row", name="pain.008"), "Approve", "The bank confirms it")
    expect(second.get_by_role("status")).to_contain_text("is approved")
    site.run()
    assert [file.name[:8] for file in site.sent("bank/*")] == ["pain.008"]
    assert site.column("events", "actor", action="approved") == ["user:anca via console"]


def test_a_clerk_sees_why_sellers_wait_books_an_entry_and_fetches_an_invoice(money, log_in):
    page = log_in(money, "oana")
    go(page, "Balance")
    expect(page.get_by_text("2026-10-29 wait: 1,517.00 RON is missing")).to_be_visible()
    expect(page.get_by_role("img", name="Waiting days, RON")).to_be_visible()

    go(page, "Statements")
    page.get_by_role("link", name="Unmatched entries").click()
    page.get_by_role("link", name="Assign to this").click()
    page.get_by_label("the difference is").select_option("charges")
    page.get_by_label("Reason").fill("Comision reținut")
    page.get_by_role("button", name="Assign").click()
    expect(page.get_by_role("status")).to_contain_text("The bank's charges are 0.70.")

    go(page, "Payments")
    page.get_by_label("State").select_option("settled")
    page.get_by_role("button", name="Search").click()
    expect(page.locator("tbody tr")).to_have_text([re.compile(LIVE)])

    go(page, "Invoices")
    page.get_by_role("row", name="PI-000001").get_by_role("link", name="#").first.click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").first.click()
    assert "PI-000001" in download.value.suggested_filename
    assert download.value.path().read_bytes().startswith(b"%PDF")


def test_today_refreshes_by_itself_in_the_chosen_language_and_says_when_it_cannot(site, log_in):
    with served(site) as console:
        page = log_in(console, "vera")
        page.clock.install()
        page.get_by_role("link", name="Română").click()
        expect(page).to_have_title("Astăzi · OPCOM gateway")
        page.wait_for_load_state()
        site.take("nonsense.txt", "nonsense", status=1)
        page.clock.fast_forward(15_000)
        expect(page).to_have_title("(1) Astăzi · OPCOM gateway")
        expect(alert(page, "file-rejected")).to_contain_text("Corectați fișierul")
    page.clock.fast_forward(15_000)
    expect(page.get_by_role("alert")).to_contain_text("Consola nu răspunde")
