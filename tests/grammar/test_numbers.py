from datetime import date
from decimal import Decimal

import pytest

from grammar import Invalid, Unclear, parse
from grammar.characters import normalise
from grammar.dates import SwappableDates, read_dates
from grammar.query import Term
from grammar.reader import read
from grammar.reading import Context, NumberStyle


@pytest.mark.parametrize(
    ("typed", "amount", "currency"),
    [
        ("50k", "50000", None),
        ("1.5m", "1500000", None),
        ("1.125m", "1125000", None),
        ("3MM", "3000000", None),
        ("2bn", "2000000000", None),
        ("1.2 million", "1200000", None),
        ("1,5 million", "1500000", None),
        ("25L", "2500000", None),
        ("2 lakh", "200000", None),
        ("2 crore 50 lakh", "25000000", None),
        ("1.1 cr", "11000000", None),
        ("fifty thousand", "50000", None),
        ("twenty-five thousand five hundred", "25500", None),
        ("one hundred and twenty thousand", "120000", None),
        ("two and a half million", "2500000", None),
        ("one point two million", "1200000", None),
        ("half a million", "500000", None),
        ("a quarter of a million", "250000", None),
        ("a thousand", "1000", None),
        ("50,000.50", "50000.5", None),
        ("50.000,50", "50000.5", None),
        ("1.250.000", "1250000", None),
        ("1,00,000", "100000", None),
        ("1 250 500", "1250500", None),
        ("12\u202f500", "12500", None),
        ("12\u00a0500,25", "12500.25", None),
        ("50'000", "50000", None),
        ("50’000.25", "50000.25", None),
        ("0.125", "0.125", None),
        ("2.5e4", "25000", None),
        ("５００００", "50000", None),
        ("٥٠٬٠٠٠٫٥", "50000.5", None),
        ("$50", "50", "$"),
        ("50€", "50", "€"),
        ("£ 50", "50", "£"),
        ("₹5L", "500000", "₹"),
        ("R$ 1.234,56", "1234.56", "R$"),
        ("Rs.500", "500", "Rs"),
        ("USD 50", "50", "USD"),
        ("$50 CAD", "50", "CAD"),
        ("50 dollars", "50", "$"),
    ],
)
def test_an_amount_as_people_type_it(typed, amount, currency):
    query = parse(f"pv {typed} in 5y at 8%")
    assert (query.future, query.currency) == (Decimal(amount), currency)


@pytest.mark.parametrize(
    ("typed", "count", "per_year"),
    [
        ("5 yrs", "5", 1),
        ("30-year", "30", 1),
        ("5y6m", "66", 12),
        ("5 years and 6 months", "66", 12),
        ("5 years, 6 months", "66", 12),
        ("60mo", "60", 12),
        ("in 5m", "5", 12),
        ("20 quarters", "20", 4),
        ("90 days", "90", 365),
        ("1,000 days", "1000", 365),
        ("1½ years", "1.5", 1),
        ("1 1/2 years", "1.5", 1),
        ("2,5 years", "2.5", 1),
        ("for a year and a half", "1.5", 1),
        ("for half a year", "6", 12),
        ("two decades", "20", 1),
        ("from 2026-01-01 to 2026-06-30", "180", 365),
    ],
)
def test_a_term_as_people_type_it(typed, count, per_year):
    assert parse(f"fv 1000 {typed} at 8%").term == Term(Decimal(count), per_year)


@pytest.mark.parametrize(
    ("typed", "rate"),
    [
        ("8", "0.08"),
        ("8,5%", "0.085"),
        ("6.125%", "0.06125"),
        ("7 1/2 %", "0.075"),
        ("800 bps", "0.08"),
        ("3% + 5%", "0.08"),
        ("8% - 50bp", "0.075"),
        ("eight per cent", "0.08"),
        ("−1%", "-0.01"),
        ("minus 1%", "-0.01"),
        (".5%", "0.005"),
    ],
)
def test_a_rate_as_people_type_it(typed, rate):
    assert parse(f"fv 1000 in 5y at {typed}").rate == Decimal(rate)


@pytest.mark.parametrize(
    ("text", "style", "amount"),
    [
        ("pv 50.000 in 5y at 8%", NumberStyle.COMMA, 50000),
        ("pv 50.000 in 5y at 8%", NumberStyle.POINT, 50),
        ("pv 50.000 in 5y at 8,5%", None, 50000),
        ("pv 50.000 in 5y at 8.5%", None, 50),
        ("pv 50,000 in 5y at 8%", None, 50000),
        ("pv 50,000 in 5y at 8%", NumberStyle.COMMA, 50),
    ],
)
def test_the_chat_or_another_number_settles_three_decimals(text, style, amount):
    assert read(text, Context(style=style))[0].query.future == amount


@pytest.mark.parametrize("typed", ["50.000", "50,0000", "5000,000"])
def test_digits_with_two_readings_get_a_question(typed):
    with pytest.raises(Unclear) as raised:
        parse(f"pv {typed} in 5y at 8%")
    assert len(raised.value.choices) == 2


def test_normalising_keeps_offsets():
    text = "\u200e１½ − “x”"
    assert normalise(text) == ' 1½ - "x"'


def test_one_date_settles_the_others():
    assert read_dates(["01/02/2026", "25/03/2026"]) == (date(2026, 2, 1), date(2026, 3, 25))
    assert read_dates(["01/02/2026", "03/25/2026"]) == (date(2026, 1, 2), date(2026, 3, 25))
    assert read_dates(["Jan 15, 2026", "1-Feb-26", "2.3.2026"]) == (
        date(2026, 1, 15),
        date(2026, 2, 1),
        date(2026, 3, 2),
    )


def test_dates_are_never_guessed():
    with pytest.raises(SwappableDates):
        read_dates(["01/02/2026", "03/04/2026"])
    with pytest.raises(Invalid, match="not a date"):
        read_dates(["2026-02-30"])
    with pytest.raises(Invalid, match="Some dates"):
        read_dates(["25/02/2026", "03/25/2026"])
