"""The same question at each compounding frequency."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from bot.finance.expression import Figure
from bot.finance.queries import TIMES
from bot.finance.series.case import Case
from bot.finance.series.sweeps import level_payment
from bot.finance.solution import Refusal
from grammar.query import (
    CONTINUOUS,
    EFFECTIVE,
    SIMPLE,
    Annuity,
    Basis,
    CashFlows,
    Compounding,
    Find,
    Loan,
    RateConversion,
    SingleSum,
)

_FREQUENCIES = (1, 2, 4, 12, 52, 365)


@dataclass(frozen=True, slots=True)
class Compounded:
    compounding: Compounding
    answer: Figure
    effective: Decimal | None  # the effective annual rate, where that is not the answer
    is_own: bool


def by_compounding(case: Case) -> list[Compounded]:
    """The same yearly rate at each frequency; where a rate is the answer, that rate at each."""
    query = level_payment(case.query) if isinstance(case.query, Loan) else case.query
    if isinstance(query, RateConversion) and query.target.basis is not Basis.EFFECTIVE:
        targets = ((each, replace(query, target=each)) for each in _frequencies(query.target))
        return _compounded(case, targets, query.target, None)
    assert isinstance(query, SingleSum | Annuity | CashFlows | RateConversion)
    own = query.compounding
    if isinstance(query, SingleSum) and query.find in TIMES:
        query = replace(query, find=Find.YEARS)  # periods of several lengths do not compare
    kinds = [*([SIMPLE] if isinstance(query, SingleSum) else []), *_frequencies(own)]
    variants = ((each, replace(query, compounding=each)) for each in dict.fromkeys(kinds))
    return _compounded(
        case, variants, own, None if isinstance(query, RateConversion) else query.rate
    )


def _frequencies(own: Compounding) -> list[Compounding]:
    counts = sorted({*_FREQUENCIES, own.per_year or 1})
    first = [own] if own == SIMPLE else []
    return [*first, *(Compounding(Basis.NOMINAL, count) for count in counts), CONTINUOUS]


def _compounded(
    case: Case,
    variants: Iterable[tuple[Compounding, SingleSum | Annuity | CashFlows | RateConversion]],
    own: Compounding,
    rate: Decimal | None,
) -> list[Compounded]:
    rows: list[Compounded] = []
    for compounding, query in variants:
        try:
            answers = case.solve(query).answers
            effective = None
            if rate is not None and compounding != SIMPLE:
                conversion = RateConversion(rate=rate, compounding=compounding, target=EFFECTIVE)
                effective = case.value(conversion)
        except Refusal:
            continue
        rows += (Compounded(compounding, each, effective, compounding == own) for each in answers)
    return rows
