"""Decides which kind of problem the facts ask, and has it built."""

from dataclasses import replace

from grammar.commands.asking import BOND_CUES, find_question, no_question
from grammar.commands.clauses import (
    DATE,
    NUMBER,
    RATE,
    TERM,
    Frequency,
    Manner,
    Qualifier,
    has_mode,
)
from grammar.commands.facts import Facts
from grammar.commands.kinds.bond import build_bond
from grammar.commands.kinds.comparison import build_comparison
from grammar.commands.kinds.doubts import (
    ask_about_one_scale,
    ask_if_the_payment,
    ask_which_rate_is_named,
    offer_years,
    refuse_side_results,
)
from grammar.commands.kinds.flows import build_flows, list_start
from grammar.commands.kinds.loan import build_loan, payments_named
from grammar.commands.kinds.rates import (
    build_conversion,
    build_net_rate,
    build_nominal_rate,
    build_wacc,
)
from grammar.commands.kinds.time_value import build_time_value
from grammar.commands.labels import as_adjective
from grammar.edits import replaced, said
from grammar.errors import Unclear
from grammar.query import Annuity, Find, Query, SingleSum
from grammar.reading import Reading

FLOW_QUESTIONS = {
    "npv": Find.NPV,
    "dated_npv": Find.NPV,
    "irr": Find.IRR,
    "dated_irr": Find.IRR,
    "mirr": Find.MIRR,
    "payback": Find.PAYBACK,
    "discounted_payback": Find.DISCOUNTED_PAYBACK,
    "index": Find.PROFITABILITY_INDEX,
    "eac": Find.EAC,
}
_LOAN_QUESTIONS = {
    "amortize": Find.SCHEDULE,
    "balance": Find.BALANCE,
    "last_payment": Find.LAST_PAYMENT,
}
_MAY_BE_OF_A_LOAN = {*_LOAN_QUESTIONS, "principal", "interest", "total_interest"}
_BOND_ONLY = {
    "duration": Find.DURATION,
    "modified_duration": Find.MODIFIED_DURATION,
    "current_yield": Find.CURRENT_YIELD,
}
_BOND_QUESTIONS = _BOND_ONLY | {
    **dict.fromkeys(("price", "pv"), Find.PRICE),
    **dict.fromkeys(("yield", "rate"), Find.YIELD),
}
_TIME_VALUE_QUESTIONS = {
    **dict.fromkeys(("pv", "price", "principal"), Find.PRESENT),
    **dict.fromkeys(("pmt", "emi", "payment", "payments"), Find.PAYMENT),
    **dict.fromkeys(("deposit", "saving", "withdrawing"), Find.PAYMENT),
    **dict.fromkeys(("rate", "yield", "cagr"), Find.RATE),
    **dict.fromkeys(("interest", "total_interest"), Find.INTEREST),
    **dict.fromkeys(("n", "unit:0"), Find.PERIODS),
    **dict.fromkeys(("time", "months", "unit:1", "unit:12"), Find.YEARS),
    **dict.fromkeys(("fv", "balance"), Find.FUTURE),
    "real_pv": Find.REAL_PRESENT,
    "real_fv": Find.REAL_FUTURE,
    "growth": Find.GROWTH,
}
_MANNER_OF_AN_ADJECTIVE = {Find.RATE: Manner.PER, Find.PAYMENT: Manner.PAID}


def build(facts: Facts) -> Reading:
    if facts.cues:
        refuse_side_results(facts)
        ask_which_rate_is_named(facts)
    query = _query(facts)
    if facts.counts_periods:
        offer_years(facts, query)
    return facts.finish(query)


def _query(facts: Facts) -> Query:
    name, asked = find_question(facts)
    ask_about_one_scale(facts)
    if name == "emi" or (name == "pmt" and facts.question is None):
        ask_if_the_payment(facts)
    if name == "compare":
        return build_comparison(facts)
    if name == "wacc":
        return build_wacc(facts)
    if name in _BOND_ONLY or (name in _BOND_QUESTIONS and facts.cues.intersection(BOND_CUES)):
        return build_bond(facts, _BOND_QUESTIONS[name], asked)
    if name in ("real", "net", "convert") or (name == "rate" and len(facts.values) == 1 and asked):
        facts.read_as_rate()
    if name in ("real", "net"):
        return build_net_rate(facts, asked, is_real=name == "real")
    if name in ("rate", "yield", "convert") and not facts.find(NUMBER, *facts.cues, None):
        if facts.find(RATE, "real"):
            facts.loose += asked
            return build_nominal_rate(facts)
        if facts.find(RATE, None) or name == "convert" or asked:
            if not facts.cues.intersection(("double", "triple", "quadruple", "halve")):
                is_periodic = name == "rate" and not has_mode(asked, "nominal")
                return build_conversion(
                    facts, _as_asked(facts, name, asked) if is_periodic else asked
                )
    if name in ("interest", "total_interest"):
        _check_is_the_whole_interest(facts, asked)
    if name in FLOW_QUESTIONS:
        return build_flows(facts, FLOW_QUESTIONS[name], asked)
    if name in ("pv", "fv") and _is_list(facts):
        return build_flows(facts, _TIME_VALUE_QUESTIONS[name], asked)
    if name in _MAY_BE_OF_A_LOAN and (find := _loan_question(facts, name, asked)):
        return build_loan(facts, find, asked)
    if name not in _TIME_VALUE_QUESTIONS:
        raise no_question(facts)
    find = _TIME_VALUE_QUESTIONS[name]
    if name in ("fv", "balance") and _is_in_real_terms(facts):
        find = Find.REAL_FUTURE
    query = build_time_value(facts, find, _as_asked(facts, name, asked))
    return _in_months(facts, query) if name in ("months", "unit:12") else query


def _is_in_real_terms(facts: Facts) -> bool:
    is_after = any(value.link == "after" for value in facts.find(RATE, "inflation"))
    return facts.mentions("real_terms") or is_after


def _check_is_the_whole_interest(facts: Facts, asked: list[Qualifier]) -> None:
    end = facts.question.span[1] if facts.question else 0
    for each in asked:
        if isinstance(each, Frequency) and (each.manner is Manner.PER or each.span[1] <= end):
            message = "I give the interest over the whole term. For one period, make that the term."
            raise Unclear(message, each.span)


def _is_list(facts: Facts) -> bool:
    """Whether a present or future value is that of a list of flows."""
    terms, sums = facts.find(TERM, None), facts.find(NUMBER, None, "now")
    if facts.context.flows or (facts.mentions("flows") and not terms):
        return True
    is_repeated = False
    for value in sums:
        if terms and value.frequencies:
            return False
        is_repeated |= value.repeat is not None
    if is_repeated or list_start(facts):
        return True
    if len(sums) < 2 or facts.cues.intersection(("forever", "annuity", "pmt", "payment")):
        return False
    if any(value.link in ("in", "for", "over", "after", "from", "to", "until") for value in sums):
        return False
    if times := terms + facts.find(DATE, None):
        return len(times) == sum(value.role is None for value in sums)
    first = facts.values.index(sums[0])
    is_one_run = facts.values[first : first + len(sums)] == sums
    return is_one_run and not any(value.frequencies for value in sums[:-1])


def _loan_question(facts: Facts, name: str, asked: list[Qualifier]) -> Find | None:
    terms = facts.find(TERM, None)
    if name in _LOAN_QUESTIONS:
        is_added = any(value.link == "plus" for value in facts.values) and len(terms) < 2
        is_saved = is_added or facts.cues.intersection(("saving", "deposit", "sip", "withdrawing"))
        return None if name == "balance" and is_saved else _LOAN_QUESTIONS[name]
    is_part = bool(payments_named(facts) or facts.find(TERM, "first"))
    if name == "principal" and is_part:
        return Find.PRINCIPAL_PART
    if name not in ("interest", "total_interest"):
        return None
    words = said(facts.text, facts.question.span) if facts.question else ""
    is_in_days = any(each.term and each.term.per_year == 365 for each in terms)
    is_regular = facts.loose or any(value.qualifiers for value in facts.values)
    if (
        (is_in_days and not (is_regular or is_part or name == "total_interest"))
        or words.startswith("compound")
        or words.endswith("earned")
    ):
        return None
    if is_part and facts.find(NUMBER, None, "loan") and "saving" not in facts.cues:
        return Find.INTEREST_PART
    qualifiers = [*asked, *facts.loose, *(q for value in facts.values for q in value.qualifiers)]
    if has_mode(qualifiers, "simple"):
        return None
    if facts.cues.intersection(("loan", "extra")):
        facts.assume("The loan is repaid by level payments, rounded as a lender does.")
        return Find.INTEREST
    has_payment = "payments" in facts.cues or any(
        value.frequencies for value in facts.find(NUMBER, None, *facts.cues)
    )
    is_over = any(term.link == "over" for term in terms)
    if name == "total_interest" and is_over and not has_payment and facts.question:
        span = facts.question.span
        raise Unclear(
            "Is this a loan repaid in instalments, or one sum left to grow?",
            span,
            replaced(facts.text, span, "total interest loan", "interest"),
        )
    return None


def _as_asked(facts: Facts, name: str, asked: list[Qualifier]) -> list[Qualifier]:
    """A "monthly rate" is a rate per month; a "monthly payment" is paid monthly."""
    manner = _MANNER_OF_AN_ADJECTIVE.get(_TIME_VALUE_QUESTIONS[name])
    if manner is None or facts.question is None:
        return asked
    if name == "cagr" and not (asked or facts.loose):
        return [Frequency(1, Manner.COMPOUNDED, facts.question.span)]
    return [as_adjective(each, facts.question, manner) for each in asked]


def _in_months(facts: Facts, query: SingleSum | Annuity) -> SingleSum | Annuity:
    per_year = query.per_year if isinstance(query, Annuity) else query.compounding.per_year
    if per_year == 12:
        return replace(query, find=Find.PERIODS)
    facts.assume("The time is given in years, since a period here is not a month.")
    return query
