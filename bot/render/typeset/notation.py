"""Step trees in typst's maths. Symbols and numbers are only referred to, by place in a list."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal

from bot.finance.expression import Expr, Figure, Unit
from bot.render.notation import Binding, Notation, Printed, Substituted
from bot.render.numbers import Numbers

# CF_3, or wE for the weight of E; then any primes.
_SYMBOL = re.compile(r"(?:(.+?)_(.+?)|([a-z])([A-Z])|(.*?))(′*)")
_POWER_OF_TEN = re.compile(r"(.+) × 10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)(.*)")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "−0123456789")


class Texts:
    """The texts that a page's formulas refer to."""

    def __init__(self) -> None:
        self.items: list[str] = []

    def digits(self, text: str) -> str:
        if power := _POWER_OF_TEN.fullmatch(text):
            exponent = self.digits(power[2].translate(_LOWERED))
            rest = self.digits(power[3]) if power[3] else ""
            return f"{self.digits(power[1])} times attach(10, tr: {exponent}){rest}"
        return f"digits({self._place(text)})"

    def symbol(self, symbol: str) -> str:
        parts = _SYMBOL.fullmatch(symbol)
        assert parts
        base, lowered = parts[1] or parts[3] or parts[5], parts[2] or parts[4]
        source = f"name({self._place(base)})" + "'" * len(parts[6])
        return f"{source}_name({self._place(lowered)})" if lowered else source

    def _place(self, text: str) -> str:
        self.items.append(text)
        return f"#{len(self.items) - 1}"


class _Typst(Notation):
    signs: Mapping[str, str] = {"+": " + ", "-": " - ", "*": " times ", "/": " slash "}
    minus = "-"
    _raised = False

    def binary(self, operator: str, left: Printed, right: Printed) -> Printed:
        if operator != "/" or self._raised:
            return Notation.binary(self, operator, left, right)
        return Printed(f"frac({left.text}, {right.text})", Binding.POWER)

    def power(self, base: Printed, exponent: Printed) -> Printed:
        return Printed(f"attach({self.atom(base).text}, tr: {exponent.text})", Binding.POWER)

    def negate(self, operand: Printed) -> Printed:
        if operand.binding < Binding.POWER or operand.negative:
            operand = self.group(operand)
        return Printed(f"-{operand.text}", operand.binding, negative=True)

    def function(self, name: str, argument: Printed) -> Printed:
        if name == "exp":
            return self.power(Printed("e"), argument)
        return Notation.function(self, name, argument)


class TypstFormula(_Typst):
    def __init__(self, texts: Texts, raised: bool = False) -> None:
        self.texts = texts
        self._raised = raised

    def inner(self, expression: Expr) -> Printed:
        return TypstFormula(self.texts, raised=True).write(expression)

    def figure(self, figure: Figure) -> Printed:
        if figure.definition is not None:
            return self.write(figure.definition)
        if not figure.symbol:
            return self.number(figure.value)
        return Printed(self.texts.symbol(figure.symbol))


class TypstSubstituted(_Typst, Substituted):
    """The same digits as the text reply's."""

    def __init__(
        self,
        texts: Texts,
        shown: Callable[[Figure], Decimal],
        numbers: Numbers,
        percents: bool = False,
        raised: bool = False,
    ) -> None:
        super().__init__(shown, numbers, percents)
        self.texts = texts
        self._raised = raised

    def inner(self, expression: Expr) -> Printed:
        return TypstSubstituted(self.texts, self.shown, self.numbers, raised=True).write(expression)

    def figure(self, figure: Figure) -> Printed:
        if not self.percents or figure.unit is not Unit.RATE:
            return self.number(self.shown(figure))
        return self._referred(Substituted(self.shown, self.numbers, True).figure(figure))

    def number(self, value: Decimal) -> Printed:
        return self._referred(super().number(value))

    def _referred(self, printed: Printed) -> Printed:
        return replace(printed, text=self.texts.digits(printed.text))
