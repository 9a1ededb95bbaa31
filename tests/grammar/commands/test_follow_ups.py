from decimal import Decimal

import pytest

from grammar import QueryError, parse
from grammar.errors import Missing
from grammar.reader import amend, complete, is_question, read
from grammar.reading import Context
from grammar.spelling import spell

SUM = "pv 50000 in 5y at 8% quarterly"
SAVING = "fv 10000 plus 200 per month for 10y at 6% monthly"
LOAN = "pmt 20000 over 5y at 7% yearly"
FLOWS = "npv -1000, 600, 700 at 10%"
BOND = "bond price face 1000 coupon 6% half-yearly 10y yield 8%"


@pytest.mark.parametrize(
    ("asked", "follow_up", "reading"),
    [
        (SUM, "what about monthly?", "pv 50000 in 5y at 8% monthly"),
        (SUM, "at 6%", "pv 50000 in 5y at 6% quarterly"),
        (SUM, "rate 6%", "pv 50000 in 5y at 6% quarterly"),
        (SUM, "and 10 years", "pv 50000 in 10y at 8% quarterly"),
        (SUM, "now 60k instead", "pv 60000 in 5y at 8% quarterly"),
        (SUM, "what if it is 2% per quarter for 3y", "pv 50000 in 3y at 2% per quarter"),
        (SUM, "continuous", "pv 50000 in 5y at 8% continuous"),
        (SUM, "cost 30000", "pv 50000 in 5y at 8% quarterly cost 30000"),
        (SUM, "simple interest", "pv 50000 in 5y at 8% simple"),
        (SUM, "how much interest is that", "interest to 50000 for 5y at 8% quarterly"),
        (SUM, "pmt", "pmt to reach 50000 over 5y at 8% quarterly"),
        (LOAN, "interest?", "total interest on loan 20000 over 5y at 7% yearly"),
        (LOAN, "extra 200", "amortize 20000 over 5y at 7% yearly extra 200 per year"),
        (LOAN, "balance after 2y", "balance of 20000 over 5y at 7% yearly after 2 payments"),
        (LOAN, "how long paying 6000", "how long to repay 20000 paying 6000 per year at 7% yearly"),
        ("fv 200 a month for 10y at 6%", "plus 10000", SAVING),
        (SAVING, "300 a month", "fv 10000 plus 300 per month for 10y at 6% monthly"),
        (SAVING, "in advance", "fv 10000 plus 200 per month for 10y at 6% monthly due"),
        (SAVING, "daily", "fv 10000 plus 200 per month for 10y at 6% daily"),
        ("pv 9 per year for 5y at 6% due", "ordinary", "pv 9 per year for 5y at 6% yearly"),
        ("pv 9 per year for 5y at 6%", "forever", "pv 9 per year forever at 6% yearly"),
        ("pv 9 per year forever at 6%", "for 5y", "pv 9 per year for 5y at 6% yearly"),
        ("pv 9 per year for 5y at 6%", "and the fv?", "fv 9 per year for 5y at 6% yearly"),
        (
            f"{SAVING} due",
            "8% effective",
            "fv 10000 plus 200 per month for 10y at 8% effective due",
        ),
        (LOAN, "monthly", "pmt 20000 over 5y at 7% monthly"),
        (LOAN, "per month", "pmt 20000 over 5y at 7% monthly"),
        (LOAN, "paid monthly", "pmt 20000 over 5y at 7% yearly paid monthly"),
        (LOAN, "amortize", "amortize 20000 over 5y at 7% yearly"),
        (FLOWS, "12%", "npv -1000, 600, 700 at 12%"),
        (FLOWS, "irr?", "irr -1000, 600, 700"),
        (BOND, "at 7%", "bond price face 1000 coupon 6% half-yearly 10y yield 7%"),
        (BOND, "annual", "bond price face 1000 coupon 6% yearly 10y yield 8%"),
        ("rate 1 to 3 in 9y", "monthly", "rate 1 to 3 in 9y compounded monthly"),
        ("ear 8% quarterly", "daily?", "ear 8% daily"),
    ],
)
def test_a_follow_up_changes_its_clause(asked, follow_up, reading):
    assert spell(amend(parse(asked), follow_up, Context()).query) == reading


@pytest.mark.parametrize(
    "text",
    [
        "thanks!",
        "ok",
        "see you at 6 tomorrow",
        "6",
        "fv 100 in 2y",
        "6% 7%",
        "5y 10y",
        "300 400 500",
        "annuity due",
        "+1%",
        "plus 2 years",
        "500*2",
        "invest that for 3 years at 5%",
    ],
)
def test_other_words_are_no_follow_up(text):
    with pytest.raises(QueryError):
        amend(parse(SUM), text, Context())


@pytest.mark.parametrize(
    ("question", "replies", "reading"),
    [
        ("pv", ["50k", "5", "8% quarterly"], SUM),
        ("pv 50000 in 5y?", ["8"], "pv 50000 in 5y at 8% yearly"),
        ("pv at 8%", ["100", "18 months"], "pv 100 in 18 months at 8% yearly"),
        ("rate 1000 in 9y", ["2000"], "rate 1000 to 2000 in 9y compounded yearly"),
        ("50000 in 5y at 8% quarterly", ["pv"], SUM),
        ("npv", ["-1000 600 700", "10"], FLOWS),
    ],
)
def test_missing_facts_are_supplied_one_by_one(question, replies, reading):
    for reply in replies:
        with pytest.raises(Missing) as raised:
            parse(question)
        question = complete(question, raised.value.fact, reply)
    assert spell(parse(question)) == reading


def test_ans_is_the_last_result():
    money = Context(ans=Decimal("-33648.566655402875"))
    assert read("fv ans in 2y at 5%", money)[0].query.present == Decimal("33648.566655402875")
    assert read("npv ans 9 9 at 5%", money)[0].query.amounts[0] == money.ans
    rate = Context(ans=Decimal("0.0824"), ans_is_rate=True)
    assert read("fv 100 in 2y at ans", rate)[0].query.rate == Decimal("0.0824")


@pytest.mark.parametrize(
    "text", ["see you at 5", "pv", "I got 80% in 2 years lol", "rate it 10", "in 5 days?", "2 or 3"]
)
def test_chatter_is_no_question(text):
    assert not is_question(text, Context())
    assert is_question(SUM, Context())
