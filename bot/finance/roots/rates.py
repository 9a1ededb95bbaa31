"""The rates at which signed amounts are worth nothing on balance."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import MAX_PREC, Context, Decimal, localcontext

from bot.finance.expression import PRECISE
from bot.finance.roots.budget import Budget
from bot.finance.roots.curve import SEARCHING, Curve, Time
from bot.finance.roots.search import roots_between
from bot.finance.solution import NoSolution, PastLimit

_EXACT = Context(prec=MAX_PREC)
# Limits on ln(1 + i) for a rate, and on the exponent of a discount factor while searching.
_LARGEST_FORCE = 100_000
_LARGEST_EXPONENT = 1e17
_NOISE = Decimal("1e-35")
_TIME_GRAIN = Decimal("1e-45")
_OUT_OF_RANGE = "A rate that fits could be too large, or too near −100%, to work with."


@dataclass(frozen=True, slots=True)
class Root:
    """`rate` has as many digits as it takes for 1 + rate to keep its own, however near −100%."""

    rate: Decimal
    multiplicity: int = 1

    @property
    def touches(self) -> bool:
        """The value reaches zero here and turns back."""
        return self.multiplicity % 2 == 0


def rates_of(
    flows: Iterable[tuple[Time, Decimal]], ticks: int = 1, budget: Budget | None = None
) -> tuple[Root, ...]:
    """Every i above −100% at which Σ amount ÷ (1 + i)^(time ÷ ticks) is zero, in rising order.

    The flows are (time, amount) in any order. Where every rate fits, that is a NoSolution.
    """
    with localcontext(SEARCHING):
        net = net_flows(flows)
        if not net:
            raise NoSolution("The amounts cancel out whatever the rate, so no one rate is implied.")
        curve = Curve(list(net), list(net.values()))
        if not curve.changes:
            return ()
        low, high = curve.bounds()
        if (high - low) * curve.span > _LARGEST_EXPONENT:
            raise PastLimit(_OUT_OF_RANGE)
        found = roots_between(curve, low, high, budget or Budget())
        return tuple(Root(_rate(x * ticks), multiplicity) for x, multiplicity in found)


def net_flows(flows: Iterable[tuple[Time, Decimal]]) -> dict[Time, Decimal]:
    """The net amount at each time that has one, earliest first."""
    net: dict[Time, Decimal] = {}
    for time, amount in flows:
        if isinstance(time, Decimal):
            time = _EXACT.quantize(time, _TIME_GRAIN)
        net[time] = net[time] + amount if time in net else amount
    return {time: net[time] for time in sorted(net) if net[time]}


def rate_of_growth(growth: Decimal) -> Decimal:
    """The rate at which 1 becomes `growth` in a period, rounded to the core's digits."""
    if abs(growth - 1) < _NOISE:
        return Decimal(0)
    growth = PRECISE.normalize(growth)
    return _EXACT.subtract(growth, 1) if growth < 1 else PRECISE.subtract(growth, 1)


def _rate(force: Decimal) -> Decimal:
    if abs(force) > _LARGEST_FORCE:
        raise PastLimit(_OUT_OF_RANGE)
    return rate_of_growth(force.exp())
