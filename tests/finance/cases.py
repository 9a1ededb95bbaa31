"""Seeded problems whose amounts are balanced by mpmath, one payment at a time."""

import random
from dataclasses import replace
from decimal import Decimal

import mpmath

from bot.dispatch import solve
from grammar.query import (
    CONTINUOUS,
    EFFECTIVE,
    SIMPLE,
    YEARLY,
    Annuity,
    Basis,
    Compounding,
    Find,
    Growth,
    SingleSum,
    Term,
)

mp = mpmath.mp.clone()
mp.dps = 60

QUARTERLY, MONTHLY = Compounding(per_year=4), Compounding(per_year=12)
COMPOUND = (
    YEARLY,
    QUARTERLY,
    MONTHLY,
    Compounding(per_year=365),
    Compounding(Basis.PERIODIC, 4),
    EFFECTIVE,
    CONTINUOUS,
)


def real(value):
    return mp.mpf(str(value or 0))


def decimal(value):
    return Decimal(mp.nstr(value, 45))


def close(got, expected, tolerance="1e-25"):
    return abs(real(got) - real(expected)) <= mp.mpf(tolerance) * (1 + abs(real(expected)))


def answer(query):
    (figure,) = solve(query).answers
    return figure.value


def years(count):
    return Term(Decimal(str(count)))


def _decimals(fields):
    return {
        name: Decimal(str(value)) if type(value) in (int, float) and name != "per_year" else value
        for name, value in fields.items()
    }


def single(find, **fields):
    return SingleSum(find=Find(find), **_decimals(fields))


def annuity(find, **fields):
    return Annuity(find=Find(find), **_decimals(fields))


def in_years(term):
    return real(term.count) / term.per_year if term else mp.mpf(0)


def grown(query, time):
    """What 1 becomes in `time` years at the query's rate."""
    rate = (real(query.rate) - real(query.fee)) * (1 - real(query.tax))
    per_year = query.compounding.per_year
    match query.compounding.basis:
        case Basis.NOMINAL:
            return (1 + rate / per_year) ** (per_year * time)
        case Basis.PERIODIC:
            return (1 + rate) ** (per_year * time)
        case Basis.EFFECTIVE:
            return (1 + rate) ** time
        case Basis.CONTINUOUS:
            return mp.exp(rate * time)
        case Basis.SIMPLE:
            return 1 + rate * per_year * time


def payments(query, count=None):
    """Each payment's time in years, and its amount."""
    count = count or int(mp.nint(in_years(query.term) * query.per_year))
    for k in range(count):
        rises = k * query.growth.per_year // query.per_year if query.growth else 0
        amount = real(query.payment) * (1 + real(query.growth and query.growth.rate)) ** rises
        yield in_years(query.deferral) + mp.mpf(k + (not query.due)) / query.per_year, amount


def payments_today(query, count=None):
    return mp.fsum(amount / grown(query, time) for time, amount in payments(query, count))


def random_sum(seed):
    """A single sum with every field filled in consistently."""
    draw = random.Random(seed)
    compounding = draw.choice((*COMPOUND, SIMPLE))
    has_charges = compounding.basis is not Basis.PERIODIC and draw.random() < 0.2
    query = single(
        "future",
        present=draw.randint(100, 10**9) / 100,
        rate=draw.choice((-1, 1, 1, 1)) * draw.randint(1, 200 if seed % 2 else 300) / 10_000,
        compounding=compounding,
        term=Term(Decimal(draw.randint(1, 250)) / 10, draw.choice((1, 4, 12, 365))),
        fee=0.00125 if has_charges else None,
        tax=0.25 if has_charges else None,
    )
    return replace(query, future=decimal(real(query.present) * grown(query, in_years(query.term))))


def random_annuity(seed):
    """An annuity with every field filled in consistently."""
    draw = random.Random(seed)
    per_year = draw.choice((1, 4, 12))
    rise = Decimal(draw.choice(("0.03", "-0.02", "0.005")))
    query = annuity(
        "present",
        payment=draw.randint(100, 10**6) / 100,
        per_year=per_year,
        rate=draw.choice((0, -0.01, 0.03, 0.03, draw.randint(1, 1500) / 10_000, 0.0725)),
        compounding=draw.choice(COMPOUND),
        term=Term(Decimal(draw.randint(2, 40)), per_year),
        due=draw.random() < 0.4,
        saving=draw.random() < 0.5,
        growth=draw.choice((None, None, Growth(rise, per_year), Growth(rise, 1))),
        deferral=draw.choice((None, None, years(3), Term(Decimal(7), 12))),
    )
    other = draw.choice((None, Decimal(draw.randint(1, 5000))))
    whole = grown(query, in_years(query.deferral) + in_years(query.term))
    if query.saving:
        future = (real(other) + payments_today(query)) * whole
        return replace(query, present=other, future=decimal(future))
    return replace(
        query, future=other, present=decimal(payments_today(query) + real(other) / whole)
    )


_FIELDS = {Find.YEARS: "term", Find.PERIODS: "term"}


def asking(query, find):
    """The same problem with one field struck out."""
    return replace(query, find=Find(find), **{_FIELDS.get(find, find): None})
