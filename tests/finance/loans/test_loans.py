import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import floor

import pytest

from bot.dispatch import solve
from bot.finance.loans import schedule
from bot.finance.solution import NoSolution, PastLimit
from grammar.query import PER_PERIOD, Compounding, DownPayment, Find, Loan, Term
from tests.finance.cases import MONTHLY, answer, close, mp, real, years
from tests.render.test_working import assert_adds_up


def loan(find=Find.SCHEDULE, **fields):
    usual = {"principal": Decimal(12000), "rate": Decimal("0.04"), "term": years(5)}
    return Loan(find=find, **{"compounding": MONTHLY, **usual, **fields})


def random_loan(seed):
    rng = random.Random(seed)
    return loan(
        principal=Decimal(rng.randint(5_000, 900_000)),
        rate=Decimal(rng.choice([0, -50, 400, rng.randint(1, 2400)])) / 10_000,
        term=years(rng.choice([2, 5, 30])),
        due=rng.random() < 0.3,
        balloon=rng.choice([None, None, Decimal(2000)]),
        extra=rng.choice([None, None, Decimal(75)]),
        down=rng.choice([None, DownPayment(Decimal("0.125"), True)]),
        currency=rng.choice([None, "¥", "KWD"]),
    )


def half_up(value, coin):
    return (1 if value > 0 else -1) * floor(abs(value) / coin + Fraction(1, 2)) * coin


@pytest.mark.parametrize("seed", range(60))
def test_every_row_is_as_a_lender_books_it(seed):
    query = random_loan(seed)
    coin = Fraction(1, {None: 100, "¥": 1, "KWD": 1000}[query.currency])
    rate, count = Fraction(query.rate) / 12, int(query.term.count) * 12
    owed = half_up(Fraction(query.principal) * (Fraction(7, 8) if query.down else 1), coin)
    factor = mp.fsum((1 + real(rate)) ** -(time + 1 - query.due) for time in range(count))
    level = (real(owed) - real(query.balloon) / (1 + real(rate)) ** count) / factor
    payment = half_up(Fraction(mp.nstr(level, 40)), coin)
    rows = schedule(query)
    assert answer(query) == payment
    assert sum(row.principal for row in rows) == owed
    time = 0
    for row in rows:
        assert row.interest == half_up(owed * rate * (row.time - time), coin)
        assert row.interest + row.principal == row.payment
        owed, time = owed - Fraction(row.principal), row.time
        assert row.balance == owed
    regular = [row.payment for row in rows if not row.is_balloon][:-1]
    assert set(regular) == {payment + Fraction(query.extra or 0)}
    assert time <= count


@pytest.mark.parametrize("seed", range(30))
def test_answers_are_those_of_the_schedule(seed):
    query = replace(random_loan(seed), currency=None)
    rows = schedule(query)
    count = sum(not row.is_balloon for row in rows)
    expected = [
        (Find.BALANCE, None, 7, rows[6].balance),
        (Find.BALANCE, None, 0, sum(row.principal for row in rows)),
        (Find.INTEREST_PART, 1, 1, rows[0].interest),
        (Find.INTEREST_PART, 3, count, sum(row.interest for row in rows[2:count])),
        (Find.PRINCIPAL_PART, 5, 5, rows[4].principal),
        (Find.PRINCIPAL_PART, count, count, rows[count - 1].principal),
        (Find.INTEREST, None, None, sum(row.interest for row in rows)),
        (Find.PERIODS, None, None, count),
        (Find.LAST_PAYMENT, None, None, sum(r.payment for r in rows if r.time == rows[-1].time)),
    ]
    for find, first, last, value in expected:
        solution = assert_adds_up(replace(query, find=find, first=first, last=last)).solution
        assert solution.answers[0].value == value
        assert solution.answers[0] in [step.result for step in solution.steps]


@pytest.mark.parametrize("rate", ["-0.4", "0", "0.0075", "1.5"])
@pytest.mark.parametrize("due", [False, True])
@pytest.mark.parametrize(("principal", "balloon"), [(900, 0), (900, -250), (0, 400)])
def test_unrounded_parts_agree_with_exact_fractions(rate, due, principal, balloon):
    count, growth = 200, 1 + Fraction(rate)
    factor = sum(growth ** -(time + 1 - due) for time in range(count))
    payment = (principal - balloon / growth**count) / factor
    owed, interests = Fraction(principal), []
    for number in range(count):
        interests.append(0 if due and not number else owed * (growth - 1))
        owed += interests[-1] - payment
    query = loan(
        principal=Decimal(principal),
        balloon=Decimal(balloon),
        rate=Decimal(rate),
        compounding=PER_PERIOD,
        per_year=None,
        term=Term(Decimal(count), None),
        due=due,
        rounded=False,
    )
    for first, last in [(1, 1), (2, 2), (197, 197), (1, count), (13, 24)]:
        interest = sum(interests[first - 1 : last])
        part = replace(query, find=Find.INTEREST_PART, first=first, last=last)
        assert close(answer(part), interest)
        repaid = (last - first + 1) * payment - interest
        assert close(answer(replace(part, find=Find.PRINCIPAL_PART)), repaid)
    assert all(map(close, (row.interest for row in schedule(query)), interests))


def test_an_exact_half_cent_rounds_up():
    assert schedule(loan(principal=Decimal("1501.50")))[0].interest == Decimal("5.01")


def test_a_given_payment_runs_until_the_loan_is_cleared():
    query = loan(principal=Decimal(1000), rate=Decimal("0.12"), term=None, payment=Decimal(400))
    assert [row.payment for row in schedule(query)] == [400, 400, Decimal("218.26")]
    assert answer(replace(query, find=Find.YEARS)) == Decimal("0.25")


def test_a_payment_too_small_for_the_term_leaves_a_balloon():
    query = loan(Find.BALANCE, rate=Decimal(0), payment=Decimal(150), last=60)
    assert answer(query) == 3000
    assert answer(replace(query, find=Find.LAST_PAYMENT)) == 3150


def test_what_an_extra_payment_saves():
    plain, sooner = schedule(loan()), schedule(loan(extra=Decimal(100)))
    saved, months = solve(loan(extra=Decimal(100))).notes[-1].figures[1::2]
    assert saved.value == sum(r.interest for r in plain) - sum(r.interest for r in sooner)
    assert 12 + months.value == len(plain) - len(sooner)


@pytest.mark.parametrize(
    ("query", "refusal", "words"),
    [
        (loan(term=None, payment=Decimal(40)), NoSolution, "never repaid"),
        (loan(Find.INTEREST_PART, first=61, last=61), NoSolution, "1 to 60"),
        (loan(down=DownPayment(Decimal(12000))), NoSolution, "nothing to repay"),
        (loan(term=years(0)), NoSolution, "no payments"),
        (loan(term=None, rate=Decimal(0), payment=Decimal("0.5")), PastLimit, "20,000 rows"),
        (
            loan(term=years(900), per_year=365, compounding=Compounding(per_year=365)),
            PastLimit,
            "20,000 rows",
        ),
    ],
)
def test_refusals(query, refusal, words):
    with pytest.raises(refusal, match=words):
        solve(query)
