import random
from collections import Counter

import pytest

from grammar import parse
from grammar.errors import QueryError
from grammar.spelling import spell
from tests.grammar.prose.problems import load, read, verdict, verdict_of_the_product

TUNED = load("tuned")
ANSWERED = [problem for problem in TUNED if "values" in problem and "beyond" not in problem]
DAMAGE = (
    "0 $0 0% -5% 0.5 1e50 (a) (b) ( [ 0y 1/0 250% 2000 0th 10000th . ? , $-5 first each".split()
)


@pytest.mark.parametrize("problem", TUNED, ids=lambda problem: problem["id"])
def test_tuned_problem(problem):
    assert verdict(problem) in (("right", "missed") if "beyond" in problem else ("right",))


def test_of_problems_set_aside_70_percent_are_right_and_at_most_2_percent_wrong():
    verdicts = Counter(map(verdict_of_the_product, load("set_aside")))
    assert verdicts["right"] >= 0.70 * verdicts.total()
    assert verdicts["wrong"] <= 0.02 * verdicts.total()


def test_every_reading_is_a_command_that_parses_back():
    for problem in ANSWERED:
        for reading in read(problem["text"]):
            command = spell(reading.query)
            assert spell(parse(command)) == command


def test_every_source_quotes_the_problem():
    for problem in ANSWERED:
        for reading in read(problem["text"]):
            assert reading.sources[-1].role == "asked"
            assert all(
                source.words and source.words in problem["text"] for source in reading.sources
            )


@pytest.mark.parametrize(
    "feature",
    [
        "The rate changes to 9.75% after 17 months.",
        "An extra $1,234 is paid in after 17 months.",
        "There is a fee of 1.35%.",
    ],
)
def test_a_feature_that_is_not_modelled_is_never_passed_over(feature):
    for problem in ANSWERED:
        if problem["text"].endswith("?"):
            changed = {**problem, "text": f"{problem['text']} {feature}"}

            assert verdict(changed) != "right", changed["text"]


def test_damaged_problems_raise_only_query_errors():
    chance = random.Random(7)
    outcomes = Counter()
    for problem in TUNED:
        words = problem["text"].split()
        del words[chance.randrange(len(words))]
        words[chance.randrange(len(words))] = chance.choice(DAMAGE)
        try:
            outcomes[bool(read(" ".join(words)))] += 1
        except QueryError:
            outcomes["declined"] += 1
    assert set(outcomes) == {True, "declined"}
