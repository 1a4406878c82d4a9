import pytest

from tests.sites import METER_XSD, readings

XSLT = """<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:m="urn:example:meter"><xsl:output method="text"/>
  <xsl:template match="/">{}</xsl:template></xsl:stylesheet>"""


def with_transform(site, body):
    (site.folder / "meter.xslt").write_text(XSLT.format(body))
    site.add_meter_kind(transform="meter.xslt")


def test_a_sites_own_kind_is_validated_and_routed_once_under_its_own_name(bare_site):
    bare_site.add_meter_kind()
    assert bare_site.take("citiri 1.xml", readings(5))["kind"] == "meter-data"
    assert bare_site.take("copy.xml", readings(5))["state"] == "duplicate"
    assert "line 1: Element 'Kwh'" in bare_site.take("x.xml", readings("five"), status=1)["reason"]
    assert [(p.name, p.read_text()) for p in bare_site.sent("meters/*")] == [
        ("citiri 1.xml", readings(5))
    ]


def test_a_transformed_file_is_a_message_of_its_own_caused_by_the_original(bare_site):
    with_transform(bare_site, '<xsl:value-of select="//m:Kwh * 2"/>')
    original = bare_site.take("m.xml", readings(21))
    assert bare_site.take("again.xml", readings(21))["state"] == "duplicate"
    assert [path.read_text() for path in bare_site.sent("meters/*")] == ["42"]
    assert bare_site.column("messages", "cause", direction="out") == [original["id"]]


def test_a_transform_can_read_no_file(bare_site):
    with_transform(bare_site, "<xsl:copy-of select=\"document('meter.xsd')\"/>ok")
    assert "meter.xslt stopped on it" in bare_site.take("m.xml", readings(1), status=1)["reason"]


def test_a_schema_may_be_xsd_1_1(bare_site):
    bare_site.add_meter_kind()
    rule = '</xs:sequence><xs:assert test="count(*) = 2"/>'
    (bare_site.folder / "meter.xsd").write_text(METER_XSD.replace("</xs:sequence>", rule))
    assert "line 1" in bare_site.take("one.xml", readings(1), status=1)["reason"]
    assert bare_site.take("two.xml", readings("1</Kwh><Kwh>2"))["state"] == "accepted"


@pytest.mark.parametrize("broken", ["meter.xsd", "meter.xslt"])
@pytest.mark.parametrize("content", ["<oops", "<oops/>"])
def test_a_broken_schema_or_transform_is_a_settings_error(bare_site, broken, content):
    with_transform(bare_site, "ok")
    (bare_site.folder / broken).write_text(content)
    done = bare_site("check")
    assert done.status == 2
    assert broken in done.err
