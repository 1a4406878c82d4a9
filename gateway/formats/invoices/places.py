"""Turns a country, county and city, as people type them, into the codes that e-Factura takes."""

import re
from functools import cache
from importlib.resources import files

from gateway.formats.company import Company
from gateway.formats.tables.cells import folded

BUCHAREST = "RO-B"

_COUNTIES = {
    "AB": "Alba",
    "AG": "Argeș",
    "AR": "Arad",
    "B": "București, Bucharest",
    "BC": "Bacău",
    "BH": "Bihor",
    "BN": "Bistrița-Năsăud",
    "BR": "Brăila",
    "BT": "Botoșani",
    "BV": "Brașov",
    "BZ": "Buzău",
    "CJ": "Cluj",
    "CL": "Călărași",
    "CS": "Caraș-Severin",
    "CT": "Constanța",
    "CV": "Covasna",
    "DB": "Dâmbovița, Dîmbovița",
    "DJ": "Dolj",
    "GJ": "Gorj",
    "GL": "Galați",
    "GR": "Giurgiu",
    "HD": "Hunedoara",
    "HR": "Harghita",
    "IF": "Ilfov",
    "IL": "Ialomița",
    "IS": "Iași",
    "MH": "Mehedinți",
    "MM": "Maramureș",
    "MS": "Mureș",
    "NT": "Neamț",
    "OT": "Olt",
    "PH": "Prahova",
    "SB": "Sibiu",
    "SJ": "Sălaj",
    "SM": "Satu Mare",
    "SV": "Suceava",
    "TL": "Tulcea",
    "TM": "Timiș",
    "TR": "Teleorman",
    "VL": "Vâlcea, Vîlcea",
    "VN": "Vrancea",
    "VS": "Vaslui",
}
_CODE_OF = {
    folded(spelling): f"RO-{code}"
    for code, names in _COUNTIES.items()
    for spelling in (code, f"RO-{code}", *names.split(", "))
}
_TITLE = re.compile(r"^(judetul|judet|jud|municipiul|mun)|county$")
_SECTOR = re.compile(r"\b(?:sectorul|sector|sect|sec)[\s.:-]*(?:nr[\s.]*)?0?([1-6])(?!\d)", re.I)

# Kosovo has no ISO code. Banks and people write XK, and EN 16931 writes 1A.
_OUTSIDE_ISO = {"XK": "1A"}


def country_code(company: Company) -> str:
    code = company.country.strip().upper()
    if code not in _iso_countries() and code not in _OUTSIDE_ISO:
        examples = "such as RO, GB for the United Kingdom or GR for Greece"
        raise ValueError(f"the country {company.country!r} is not an ISO code, {examples}")
    return _OUTSIDE_ISO.get(code, code)


def county_code(company: Company) -> str:
    """ISO 3166-2. A city tells its county only if it is Bucharest: other names come twice."""
    fix = "give its name or code, such as Cluj or RO-CJ"
    if typed := (company.county or "").strip():
        if code := _county_named(typed):
            return code
        raise ValueError(f"the county {typed!r} is not one of Romania's; {fix}")
    if _county_named(company.city) == BUCHAREST:
        return BUCHAREST
    raise ValueError(f"an address in Romania needs its county; {fix}")


def sector_code(company: Company) -> str:
    """What stands for the city in Bucharest."""
    parts = (company.street, company.city, company.county or "")
    match sorted({number for part in parts for number in _SECTOR.findall(part)}):
        case [number]:
            return f"SECTOR{number}"
        case []:
            fix = "add it to the address or the city, such as Sector 3"
            raise ValueError(f"an address in Bucharest needs its sector, 1 to 6; {fix}")
        case several:
            raise ValueError(f"the address names the sectors {' and '.join(several)}; keep one")


def _county_named(text: str) -> str | None:
    rest, sectors = _SECTOR.subn("", text)
    name = _TITLE.sub("", folded(rest))
    if sectors and not any(map(str.isalpha, name)):
        return BUCHAREST
    return _CODE_OF.get(name)


@cache
def _iso_countries() -> frozenset[str]:
    table = files("tzdata").joinpath("zoneinfo/iso3166.tab").read_text("utf-8")
    return frozenset(re.findall(r"(?m)^[A-Z]{2}(?=\t)", table))
