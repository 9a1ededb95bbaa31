"""The step tree. The answer is this tree evaluated; every printed form is this tree printed."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from decimal import Context, Decimal
from enum import StrEnum
from functools import reduce
from operator import add, mul, sub, truediv
from typing import Literal

# The dispatcher and the renderers work inside this context.
PRECISE = Context(prec=50)
_OPERATIONS: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "+": add,
    "-": sub,
    "*": mul,
    "/": truediv,
    "^": pow,
}


class Unit(StrEnum):
    MONEY = "money"
    RATE = "rate"
    YEARS = "years"
    PERIODS = "periods"
    NUMBER = "number"


# For the printers, which ask of every figure: Python 3.11 is slow to find a member in its enum.
MONEY, RATE = Unit.MONEY, Unit.RATE


class Expr:
    """Built with Python's operators. Nodes compare by identity."""

    __slots__ = ()

    def evaluate(self, instead: Mapping[Figure, Decimal] | None = None) -> Decimal:
        """The value, with `instead` standing in for those figures' own values."""
        raise NotImplementedError

    def figures(self) -> tuple[Figure, ...]:
        """The figures that it uses, left to right."""
        return ()

    def form(self) -> Hashable:
        """Equal for trees that are the same formula, whatever their named figures are worth."""
        raise NotImplementedError

    def __add__(self, other: Expr | int) -> Expr:
        return Binary("+", self, _node(other))

    def __radd__(self, other: int) -> Expr:
        return Binary("+", _node(other), self)

    def __sub__(self, other: Expr | int) -> Expr:
        return Binary("-", self, _node(other))

    def __rsub__(self, other: int) -> Expr:
        return Binary("-", _node(other), self)

    def __mul__(self, other: Expr | int) -> Expr:
        return Binary("*", self, _node(other))

    def __rmul__(self, other: int) -> Expr:
        return Binary("*", _node(other), self)

    def __truediv__(self, other: Expr | int) -> Expr:
        return Binary("/", self, _node(other))

    def __rtruediv__(self, other: int) -> Expr:
        return Binary("/", _node(other), self)

    def __pow__(self, other: Expr | int) -> Expr:
        return Binary("^", self, _node(other))

    def __neg__(self) -> Expr:
        return Unary("-", self)


class Constant(Expr):
    """A whole number that belongs to the formula itself."""

    __slots__ = ("value",)

    def __init__(self, value: int) -> None:
        self.value = Decimal(value)

    def evaluate(self, instead: Mapping[Figure, Decimal] | None = None) -> Decimal:
        return self.value

    def form(self) -> Hashable:
        return self.value


class Figure(Expr):
    """A named number: a given fact, or the result of a step. `_` starts a subscript: `CF_3`.

    A step's result that has no symbol is known by its `definition`, as (1 + i)ᴺ is.
    """

    __slots__ = ("definition", "label", "symbol", "unit", "value")

    def __init__(self, symbol: str, value: Decimal, unit: Unit, label: str = "") -> None:
        self.symbol = symbol
        self.value = value
        self.unit = unit
        self.label = label
        self.definition: Expr | None = None

    def evaluate(self, instead: Mapping[Figure, Decimal] | None = None) -> Decimal:
        return instead.get(self, self.value) if instead else self.value

    def figures(self) -> tuple[Figure, ...]:
        return (self,)

    def form(self) -> Hashable:
        if self.definition is not None:
            return self.definition.form()
        return self.symbol or (str(self.value),)

    def __repr__(self) -> str:
        return f"{self.symbol}={self.value}"


class Binary(Expr):
    __slots__ = ("left", "operator", "right")

    def __init__(self, operator: Literal["+", "-", "*", "/", "^"], left: Expr, right: Expr) -> None:
        self.operator = operator
        self.left = left
        self.right = right

    def evaluate(self, instead: Mapping[Figure, Decimal] | None = None) -> Decimal:
        return _OPERATIONS[self.operator](self.left.evaluate(instead), self.right.evaluate(instead))

    def figures(self) -> tuple[Figure, ...]:
        return self.left.figures() + self.right.figures()

    def form(self) -> Hashable:
        return self.operator, self.left.form(), self.right.form()


class Unary(Expr):
    __slots__ = ("operand", "operator")

    def __init__(self, operator: Literal["-", "ln", "exp"], operand: Expr) -> None:
        self.operator = operator
        self.operand = operand

    def evaluate(self, instead: Mapping[Figure, Decimal] | None = None) -> Decimal:
        value = self.operand.evaluate(instead)
        match self.operator:
            case "-":
                return -value
            case "ln":
                return value.ln()
            case "exp":
                return value.exp()

    def figures(self) -> tuple[Figure, ...]:
        return self.operand.figures()

    def form(self) -> Hashable:
        return self.operator, self.operand.form()


def ln(operand: Expr) -> Expr:
    return Unary("ln", operand)


def exp(operand: Expr) -> Expr:
    return Unary("exp", operand)


def added(terms: Sequence[Expr]) -> Expr:
    return reduce(add, terms) if terms else Constant(0)


def _node(value: Expr | int) -> Expr:
    return value if isinstance(value, Expr) else Constant(value)
