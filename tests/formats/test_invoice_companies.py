import re
from dataclasses import replace

import pytest

from gateway.formats.invoices import company_problems
from tests.efactura_rules import broken_rules
from tests.formats.invoices import AUSTRIAN, PAYER, SELLER, SWISS, UNREGISTERED, written


def place(**changes):
    """The buyer's city and county, as written."""
    data = written(buyer=replace(PAYER, **changes)).decode()
    return tuple(re.findall(r"<cbc:(?:CityName|CountrySubentity)>(.*?)<", data)[2:])


@pytest.mark.parametrize("company", [SELLER, PAYER, UNREGISTERED, AUSTRIAN, SWISS])
def test_a_sound_company_has_no_problems(company):
    assert company_problems(company) == []


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("RO-CJ", "RO-CJ"),
        ("cj", "RO-CJ"),
        ("Jud. Cluj", "RO-CJ"),
        ("Cluj County", "RO-CJ"),
        ("JUDEȚUL TIMIȘ", "RO-TM"),
        ("Judeţul Timiş", "RO-TM"),
        ("Bistrita Nasaud", "RO-BN"),
        ("Satu-Mare", "RO-SM"),
        ("Vîlcea", "RO-VL"),
        ("Mureș", "RO-MS"),
        ("Maramures", "RO-MM"),
    ],
)
def test_a_county_is_known_as_people_type_it(typed, code):
    assert place(county=typed) == ("Cluj-Napoca", code)


def test_every_county_of_the_official_list_is_known(shared):
    rules = (shared / "schemas/cius-ro/cius-ro/RO16931-rules.sch").read_text("utf-8")
    codes = set(re.findall(r"'(RO-[A-Z]{2})'", rules))
    assert len(codes) == 41
    assert {place(county=code)[1] for code in codes} == codes


@pytest.mark.parametrize(
    ("street", "city", "county"),
    [
        ("Str. Lungă 4, Sector 2", "București", None),
        ("Str. Lungă 4, bl. S3, sect.2", "Bucuresti", "RO-B"),
        ("Str. Lungă 4", "Bucharest, Sector 2", None),
        ("Str. Lungă 4", "Mun. Bucureşti - sectorul 2", "Municipiul București"),
        ("Str. Lungă 4", "SECTOR2", None),
        ("Str. Lungă 4", "București", "Sector 2"),
        ("Str. Lungă 4, sector 2", "Sector 2", "B"),
    ],
)
def test_in_bucharest_the_city_is_the_sector(shared, street, city, county):
    assert place(street=street, city=city, county=county) == ("SECTOR2", "RO-B")
    buyer = replace(PAYER, street=street, city=city, county=county)
    assert broken_rules(shared, [written(buyer=buyer)]) == [[]]


def test_a_sector_outside_bucharest_is_only_part_of_the_street():
    assert place(street="Zona Industrială, Sector 2") == ("Cluj-Napoca", "RO-CJ")


@pytest.mark.parametrize(
    ("company", "problem"),
    [
        (
            replace(PAYER, county="Ardeal"),
            "the county 'Ardeal' is not one of Romania's; "
            "give its name or code, such as Cluj or RO-CJ",
        ),
        (
            replace(PAYER, city="Satu Mare", county=None),
            "an address in Romania needs its county; give its name or code, such as Cluj or RO-CJ",
        ),
        (
            replace(SELLER, street="Str. Lungă 4, bl. S3, Sector 12"),
            "an address in Bucharest needs its sector, 1 to 6; "
            "add it to the address or the city, such as Sector 3",
        ),
        (replace(SELLER, city="Sector 1"), "the address names the sectors 1 and 3; keep one"),
        (
            replace(SWISS, country="UK"),
            "the country 'UK' is not an ISO code, "
            "such as RO, GB for the United Kingdom or GR for Greece",
        ),
        (replace(PAYER, tax_id="RO99000027"), "the check digits of RO99000027 are wrong"),
        (
            replace(AUSTRIAN, tax_id="99000026"),
            "the tax id 99000026 is not an EU VAT id; "
            "check its digits, and start it with the letters of the country that gave it",
        ),
    ],
)
def test_a_problem_tells_a_clerk_what_to_mend(company, problem):
    assert company_problems(company) == [problem]


def test_all_problems_are_listed_at_once():
    assert company_problems(replace(SWISS, name=" ", street="x" * 151, tax_id="")) == [
        "the name is empty",
        "the address has 151 characters; shorten it to 150",
        "the tax id is empty",
    ]
