from decimal import Decimal

import pytest

from bot.finance.expression import Figure, Unit, exp, ln
from bot.render.notation import Arithmetic, Formula, Substituted
from bot.render.numbers import Numbers
from bot.render.style import Style

x = Figure("x", Decimal(-3), Unit.NUMBER)
y = Figure("CF_12", Decimal("1500.5"), Unit.MONEY)
n = Figure("N", Decimal(2), Unit.PERIODS)
i = Figure("i", Decimal("0.02"), Unit.RATE)


def own_value(figure):
    return figure.value


@pytest.mark.parametrize(
    ("expression", "formula", "substituted", "arithmetic"),
    [
        (-(n**2), "−(N²)", "−(2²)", "-(2 ^ 2)"),
        (x**n, "xᴺ", "(−3)²", "(-3) ^ 2"),
        (-x, "−x", "−(−3)", "-(-3)"),
        (y - x * n, "CF₁₂ − x × N", "1,500.5 − (−3 × 2)", "1500.5 - (-3 * 2)"),
        (n - (n - 1), "N − (N − 1)", "2 − (2 − 1)", "2 - (2 - 1)"),
        (n / (n * n), "N ÷ (N × N)", "2 ÷ (2 × 2)", "2 / (2 * 2)"),
        ((n**n) ** n, "(Nᴺ)ᴺ", "(2²)²", "(2 ^ 2) ^ 2"),
        (n ** (n**n), "N^(Nᴺ)", "2^(2²)", "2 ^ (2 ^ 2)"),
        ((1 + i) ** -n, "(1 + i)⁻ᴺ", "1.02⁻²", "1.02 ^ (-2)"),
        (exp(i) - i, "e^i − i", "e^0.02 − 2%", "exp(0.02) - 0.02"),
        (ln(1 + i), "ln(1 + i)", "ln(1.02)", "ln(1.02)"),
    ],
)
def test_brackets_keep_the_meaning(expression, formula, substituted, arithmetic):
    assert Formula().text(expression) == formula
    assert Substituted(own_value, Numbers(Style()), percents=True).text(expression) == substituted
    assert Arithmetic(own_value).text(expression) == arithmetic


def test_a_formula_printed_before_is_never_taken_for_another():
    formula = Formula()
    named, factor = Figure("a", Decimal(1), Unit.NUMBER), Figure("", Decimal(7), Unit.NUMBER)
    assert formula.text(named / factor) == "a ÷ 7"
    named.symbol = "b"
    assert formula.text(named / factor) == "b ÷ 7"
    factor.value = Decimal("7.0")
    assert formula.text(named / factor) == "b ÷ 7.0"
    factor.definition = 1 + i
    assert formula.text(named / factor) == "b ÷ (1 + i)"
    assert [formula.text(named * count) for count in range(600)] == [f"b × {k}" for k in range(600)]
