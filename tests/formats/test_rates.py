import random
import re
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest

from gateway.formats.problems import Rejected
from gateway.formats.rates import RATES
from gateway.formats.reading import File, recognise
from gateway.resources import Resources
from tests.formats.samples import samples_of


def read(data):
    file = File(data if isinstance(data, bytes) else data.encode(), Resources())
    return recognise(file, [RATES]).read(file)


def day(rate="5.2452", on="2026-08-19", attributes='currency="EUR"'):
    return f'\n<Cube date="{on}"><Rate {attributes}>{rate}</Rate></Cube>'


def rates(*days, base="RON"):
    body = f"<Body><OrigCurrency>{base}</OrigCurrency>{''.join(days)}</Body>"
    return f'<DataSet xmlns="https://www.bnr.ro/xsd">{body}</DataSet>'


def test_every_sample_gives_its_expected_figures_and_every_days_rate(shared):
    samples = samples_of(shared, "bnr")
    assert len(samples) >= 3
    for row, data in samples:
        del row["file"]
        reading = read(data)
        assert {column: str(reading.summary[column]) for column in row} == row
        written = re.findall(r'(?s)date="(.*?)".*?"EUR">(.*?)<', data.decode())
        assert {str(on): str(rate) for on, rate in reading.document.items()} == dict(written)
        assert reading.notes == ()


def test_a_multiplier_divides_the_rate():
    text = rates(day("524.52", attributes='currency="EUR" multiplier="100"'))
    assert read(text).document == {date(2026, 8, 19): Decimal("5.2452")}


def test_the_last_day_is_the_latest_whatever_the_order():
    assert read(rates(day(), day("5.1", "2026-08-18"), day())).summary == {
        "days": 2,
        "first_day": "2026-08-18",
        "last_day": "2026-08-19",
        "eur_on_last_day": "5.2452",
    }


def test_a_day_without_the_euro_is_left_out_and_noted():
    reading = read(rates(day("-", "2026-08-18"), day()))
    assert list(reading.document) == [date(2026, 8, 19)]
    assert [str(note) for note in reading.notes] == ["line 2: 2026-08-18 has no EUR rate"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (rates(), "it holds no EUR rate"),
        (rates(day(attributes='currency="USD"')), "it holds no EUR rate"),
        (rates(day("5,2452")), "line 2: '5,2452' is not a rate"),
        (rates(day("52452")), "is not a rate"),
        (rates(day("0.0000")), "is not a rate"),
        (rates(day("-5.2452")), "is not a rate"),
        (rates(day(attributes='currency="EUR" multiplier="0"')), "is not a multiplier"),
        (rates(day(on="2026-02-30")), "line 2: '2026-02-30' is not a date"),
        (rates(day(), day("5.2453")), "line 3: 2026-08-19 has two EUR rates"),
        (rates(day(), base="ROL"), "in ROL, not in RON"),
        ("<!DOCTYPE html>\n<html><meta charset=utf-8><title>BNR</title>", "it is a web page"),
        ("<DataSet><Table/></DataSet>", "no kind of file"),
    ],
)
def test_a_rate_is_never_guessed(text, cause):
    with pytest.raises(Rejected, match=cause):
        read(text)


def test_a_damaged_file_is_read_or_rejected_and_nothing_else():
    dice, data = random.Random(2452), rates(day(), day("5.2513", "2026-08-06")).encode()
    for _ in range(2000):
        start = dice.randrange(len(data))
        junk = bytes(dice.choices(b'0159.,-e<>"/ \xff', k=dice.randrange(3)))
        with suppress(Rejected):
            found = read(data[:start] + junk + data[start + dice.randrange(4) :]).document
            assert min(found.values()) > 0
