import random
from dataclasses import replace
from decimal import Decimal

import pytest

from bot.dispatch import solve
from bot.finance.solution import Refusal
from grammar.query import Bond, Find
from tests.finance.cases import close, decimal, mp, real, years
from tests.render.test_working import assert_adds_up

PLAIN = Bond(
    find=Find.PRICE, face=Decimal(1000), coupon=Decimal("0.05"), term=years(7), rate=Decimal("0.05")
)


@pytest.mark.parametrize("seed", range(40))
def test_every_answer_agrees_with_the_payments_one_by_one(seed):
    rng = random.Random(seed)
    query = replace(
        PLAIN,
        coupon=Decimal(rng.choice([0, 25, 80])) / 1000,
        rate=Decimal(rng.choice([-5, 0, 43, 190])) / 1000,
        term=years(rng.choice([1, 7, 30])),
        per_year=rng.choice([1, 2, 4]),
        redemption=rng.choice([None, Decimal(1050)]),
    )
    count, growth = int(query.term.count) * query.per_year, 1 + real(query.rate) / query.per_year
    payments = [(time, 1000 * real(query.coupon) / query.per_year) for time in range(1, count + 1)]
    payments.append((count, real(query.redemption or 1000)))
    price = mp.fsum(amount / growth**time for time, amount in payments)
    waits = mp.fsum(time * amount / growth**time for time, amount in payments)
    shared = {
        Find.CURRENT_YIELD: 1000 * real(query.coupon) / price,
        Find.DURATION: waits / price / query.per_year,
        Find.MODIFIED_DURATION: waits / price / query.per_year / growth,
    }
    priced = replace(query, rate=None, price=decimal(price))
    for given, expected in ((query, {Find.PRICE: price}), (priced, {Find.YIELD: query.rate})):
        for find, value in (shared | expected).items():
            assert close(assert_adds_up(replace(given, find=find)).solution.answers[0].value, value)


@pytest.mark.parametrize(("rate", "word"), [("0.04", "premium"), ("0.05", "par"), ("0.06", "disc")])
def test_the_price_is_placed_against_par(rate, word):
    assert word in solve(replace(PLAIN, rate=Decimal(rate))).notes[0].template


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"term": years(7.2)}, "coupon date"),
        ({"term": years(0)}, "matured"),
        ({"find": Find.DURATION, "rate": None, "price": Decimal("1e400")}, "−100%"),
        ({"find": Find.YIELD, "price": Decimal(950), "term": years(1e-60)}, "too close to zero"),
        ({"find": Find.YIELD, "price": Decimal(0)}, "above zero"),
    ],
)
def test_refusals(fields, words):
    with pytest.raises(Refusal, match=words):
        solve(replace(PLAIN, **fields))


def test_a_price_equal_to_another_redemption_value_is_not_par():
    query = replace(PLAIN, find=Find.YIELD, rate=None, price=Decimal(1050))
    assert not solve(replace(query, redemption=Decimal(1050))).notes
