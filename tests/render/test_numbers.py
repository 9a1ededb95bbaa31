from decimal import Decimal

import pytest

from bot.finance.expression import Unit
from bot.render.numbers import Numbers
from bot.render.style import Style
from grammar.reading import NumberStyle

COMMA, LAKH = Style(NumberStyle.COMMA), Style(NumberStyle.LAKH)


@pytest.mark.parametrize(
    ("value", "style", "currency", "text"),
    [
        ("1234567.895", Style(), None, "1,234,567.90"),
        ("0.125", Style(), None, "0.13"),
        ("-0.125", Style(), "$", "−$0.13"),
        ("-0.001", Style(), None, "0.00"),
        ("1234567.8", COMMA, "€", "1.234.567,80 €"),
        ("123456789", LAKH, "₹", "₹12,34,56,789.00"),
        ("999", LAKH, None, "999.00"),
        ("1234.5", Style(), "¥", "¥1,235"),
        ("1.2345", Style(), "KWD", "KWD 1.235"),
        ("1.5", Style(currency="£", decimals=0), None, "£2"),
        ("1.5", Style(currency="£"), "$", "$1.50"),
        ("2.65345e36", Style(), None, "2.6535 × 10³⁶"),
        ("1.00499999999999999999999999999999999999999999999", Style(), None, "1.01"),
    ],
)
def test_money(value, style, currency, text):
    assert Numbers(style, currency).quantity(Decimal(value), Unit.MONEY) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("0.08243216", "8.2432%"),
        ("0.02", "2%"),
        ("10", "1,000%"),
        ("0.0000123456", "0.001235%"),
        ("-0.99999999123", "−99.99999912%"),
        ("3e-49", "0%"),
    ],
)
def test_rates(value, text):
    assert Numbers(Style()).quantity(Decimal(value), Unit.RATE) == text


def test_a_copied_figure_is_bare():
    assert Numbers(Style(), "$").copyable(Decimal("-1234.567"), Unit.MONEY) == "-1234.57"
    assert Numbers(COMMA).copyable(Decimal("0.085"), Unit.RATE) == "8,5%"
