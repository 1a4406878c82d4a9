import csv

from tests.sites import SATURDAY_NOON, results

SALE = "P01", "sell", 2, "10.0"


def export(price="500.00"):
    """OPCOM's own, in which every interval of the example day but the second costs 500."""
    header = (
        '"Zona de tranzactionare","Interval","Pret de Inchidere a Pietei [lei/MWh]",'
        '"Volum Tranzactionat [MW]","Volum Tranzactionat pe cumparare [MW]",'
        '"Volum Tranzactionat pe vanzare [MW]","Rezolutie"'
    )
    rows = [
        f'"Romania","{n}","{price if n == 2 else "500.00"}","1.0","1.0","1.0","PT15M"'
        for n in range(1, 101)
    ]
    title = '"PIP si volum tranzactionat pentru ziua de livrare: 25/10/2026"'
    return "\r\n".join([title, "", header, *rows, ""])


def a44(price, currency="RON", area="10YRO-TEL------P"):
    """One point, which under curve A03 holds all day."""
    return f"""<Publication_MarketDocument><mRID>P</mRID><revisionNumber>1</revisionNumber>
      <type>A44</type><TimeSeries><mRID>1</mRID><in_Domain.mRID>{area}</in_Domain.mRID>
      <currency_Unit.name>{currency}</currency_Unit.name><curveType>A03</curveType><Period>
      <timeInterval><start>2026-10-24T22:00Z</start><end>2026-10-25T23:00Z</end></timeInterval>
      <resolution>PT15M</resolution><Point><position>1</position><price.amount>{price}</price.amount>
      </Point></Period></TimeSeries></Publication_MarketDocument>"""


def test_results_are_published_by_zone_with_the_exchange_where_prices_differ(site):
    site.take(
        "r.csv",
        results(
            ("P01", "sell", 1, "30.0", {"zone": "HU", "price": "400.00"}),
            ("P02", "buy", 1, "12.5", {"zone": "HU", "price": "400.00"}),
            ("P03", "buy", 1, "5.0", {"zone": "BG"}),
            ("P04", "buy", 1, "20.0"),
            ("P05", "buy", 1, "1.5"),
            ("P06", "sell", 1, "9.0"),
        ),
    )
    same = {"interval": "1", "currency": "RON"}
    expected = [
        same | {"zone": "RO", "price": "500.00", "volume": "21.5", "sold": "9.0", "bought": "21.5"},
        same | {"zone": "BG", "price": "500.00", "volume": "5.0", "sold": "0.0", "bought": "5.0"},
        same
        | {"zone": "HU", "price": "400.00", "volume": "30.0", "sold": "30.0", "bought": "12.5"}
        | {"exchange": "17.5", "direction": "import"},
    ]
    assert [dict(row.attrib) for row in site.xml("publication/*.xml")] == expected
    head = {"delivery_day": "2026-10-25", "version": "1", "resolution": "PT15M"}
    assert list(csv.DictReader(site.sent("publication/*.csv")[0].read_text().splitlines())) == [
        head | {"exchange": "", "direction": ""} | row for row in expected
    ]


def test_prices_that_agree_are_logged_and_are_a_duplicate_the_second_time(site):
    site.take("r.csv", results(SALE), now=SATURDAY_NOON)
    assert [site.take("p.csv", export())["state"] for _ in range(2)] == ["accepted", "duplicate"]
    assert "agree" in site.column("events", "text", action="prices-compared")[0]
    assert site.rows("alerts") == []


def test_a_price_that_differs_is_an_alert_whichever_comes_first_until_it_is_corrected(site):
    site.take("p.csv", export("499.99"))
    site.take("r.csv", results(SALE), now=SATURDAY_NOON)
    (text,) = site.column("alerts", "text", code="price-differs")
    assert "interval 2 is 500.00 in the results and 499.99 there" in text

    site.take("r.csv", results((*SALE, {"price": "499.99"}), version=2))
    assert site.open_alerts() == []


def test_entsoe_prices_are_compared_only_for_our_zones_and_in_the_results_currency(site):
    site.take("r.csv", results(SALE), now=SATURDAY_NOON)
    site.take("belgium.xml", a44("1", area="10YBE----------2"))
    site.take("euro.xml", a44("98.20", "EUR"))
    assert site.rows("alerts") == []
    assert "cannot be held" in site.column("events", "text", action="prices-compared")[0]
    site.take("lei.xml", a44("501"))
    assert site.open_alerts() == ["price-differs"]
