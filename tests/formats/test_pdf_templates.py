import pytest

from gateway.errors import SettingsError
from gateway.formats import pdf
from gateway.formats.pdf.specimens import CALL, INVOICE
from gateway.resources import SHIPPED, BadResource, Resources
from tests.pdfs import text_of

LAYOUT = (SHIPPED / "mappings/layout.typ").read_text("utf-8")


@pytest.fixture
def site_with(tmp_path):
    def write(name, content):
        path = tmp_path / "mappings" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return Resources(tmp_path)

    return write


def test_a_site_replaces_one_template_and_keeps_the_rest(site_with):
    own = '#import "layout.typ": lei\nDatorați #lei(json("data.json").payable)'
    site = site_with("invoice.typ", own.encode("utf-8-sig"))
    pdf.check_templates(site)
    assert text_of(pdf.invoice(INVOICE, site)) == "Datorați 2.904,00 RON"
    assert pdf.guarantee_call(CALL, site) == pdf.guarantee_call(CALL, Resources())


def test_a_sites_layout_puts_its_logo_on_the_shipped_documents(site_with):
    shape = '<rect width="9" height="9"/>'
    site_with(
        "logo.svg", f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">{shape}</svg>'
    )
    site_with("parts/motto.typ", "Antet propriu")
    header = 'paper: "a4", header: [#image("logo.svg", width: 5mm) #include "parts/motto.typ"],'
    site = site_with("layout.typ", LAYOUT.replace('paper: "a4",', header))
    pdf.check_templates(site)
    assert "Antet propriu" in text_of(pdf.invoice(INVOICE, site))


def test_a_template_cannot_learn_todays_date(site_with):
    site = site_with("invoice.typ", "#datetime.today(offset: 0).year()")
    assert text_of(pdf.invoice(INVOICE, site)) == "1970"


def test_a_template_reads_nothing_outside_mappings(site_with, tmp_path):
    (tmp_path / "config.toml").write_text("")
    with pytest.raises(SettingsError, match="does not compile"):
        pdf.check_templates(site_with("invoice.typ", '#read("../config.toml")'))


@pytest.mark.parametrize(
    ("name", "content", "complaint"),
    [
        ("invoice.typ", '\n#json("data.json").total', r'(?s)key "total".*invoice\.typ:2'),
        ("monthly-summary.typ", "#table(", r"monthly-summary\.typ does not compile"),
        ("layout.typ", "#let", r"layout\.typ:1"),
        ("mandate-form.typ", "Plătitor".encode("cp1250"), "it is not UTF-8"),
        # In a comment, so that nothing would be fetched even if the check were gone.
        ("guarantee-call.typ", '// #import "@preview/a:1.0.0"', "packages are not downloaded"),
    ],
)
def test_a_faulty_template_is_a_settings_error(site_with, name, content, complaint):
    with pytest.raises(SettingsError, match=complaint):
        pdf.check_templates(site_with(name, content))


def test_a_template_that_breaks_later_is_the_sites_fault(site_with):
    with pytest.raises(BadResource, match="unknown variable: nothing"):
        pdf.invoice(INVOICE, site_with("invoice.typ", "#nothing"))


def test_a_site_with_no_templates_compiles_nothing(tmp_path, monkeypatch):
    monkeypatch.delattr("typst.Compiler")
    for site in (None, tmp_path, SHIPPED):
        pdf.check_templates(Resources(site))
