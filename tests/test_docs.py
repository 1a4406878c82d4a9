import re
import subprocess
import sys

from docs import write_settings
from tests.sites import ROOT, gateway

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_settings_page_is_the_one_that_the_models_give():
    assert write_settings.PAGE.read_text("utf-8") == write_settings.page()


def test_every_link_leads_to_a_file():
    links = [(p, link) for p in PAGES for link in re.findall(r"\]\(([^)#:]+)[)#]", p.read_text())]
    assert len(links) > 30
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_the_readme_links_every_page():
    readme, *pages = PAGES
    assert [page.name for page in pages if f"(docs/{page.name})" not in readme.read_text()] == []


def test_every_command_is_in_the_reference(tmp_path):
    commands = re.findall(r"(?m)^│ ([a-z][a-z-]+) ", gateway("--help", cwd=tmp_path).out)
    reference = (ROOT / "docs/commands.md").read_text()
    assert len(commands) > 20
    assert [name for name in commands if not re.search(f"`{name}[ `]", reference)] == []


def test_the_auditors_script_arrives_at_the_head_that_verify_prints(site):
    site.take("payment-list.csv")
    script = re.search(r"```python\n(.*?)```", (ROOT / "docs/event-log.md").read_text(), re.DOTALL)
    events = site("events", "--json").raw
    head = subprocess.check_output([sys.executable, "-c", script[1]], input=events).decode().strip()
    assert f"The head of the chain is {head}." in site("verify").out


def test_every_test_that_a_page_names_exists():
    named = [name for page in PAGES for name in re.findall(r"`(test_\w+)`", page.read_text())]
    code = "".join(path.read_text() for path in ROOT.glob("tests/**/test_*.py"))
    assert len(named) > 40
    assert [name for name in named if f"def {name}(" not in code] == []


def test_every_link_to_a_section_leads_to_its_heading():
    def anchors(page):
        headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    links = [
        (page.parent / (file or page.name), anchor)
        for page in PAGES
        for file, anchor in re.findall(r"\]\(([^)#:]*)#([^)]+)\)", page.read_text())
    ]
    assert len(links) > 30
    assert [(page.name, anchor) for page, anchor in links if anchor not in anchors(page)] == []
