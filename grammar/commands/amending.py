"""Follow-ups: "what about monthly?" changes one clause of a question that was answered."""

import re
from dataclasses import replace

from grammar.commands.clauses import (
    NUMBER,
    RATE,
    TERM,
    Frequency,
    Manner,
    Mode,
    Qualifier,
    Value,
    Word,
    has_mode,
)
from grammar.commands.command import read_facts
from grammar.commands.facts import Facts
from grammar.commands.questions import build
from grammar.commands.quoting import is_of_a_rate
from grammar.commands.roles import QUESTIONS
from grammar.edits import quoted
from grammar.errors import Invalid, QueryError, Unclear
from grammar.query import Annuity, Find, Query, SingleSum, ToolQuery
from grammar.reading import Context, Reading
from grammar.spelling import spell

# Cues that name one fact.
_SAME_FACT = (
    {"pv", "start", "principal", "now", "repay", "loan"},
    {"fv", "target", "end", "balloon"},
    {"pmt", "emi", "payment", "payments", "paying", "saving", "deposit", "withdrawing"},
    {"growth", "growing", "shrinking"},
    {"deferred", "first"},
    {"cost", "price"},
)
_PAYMENT = _SAME_FACT[2]
_LABELS = ("rate", "interest", "time", "n", "yield", "growth")


def amend(query: Query, text: str, context: Context) -> Reading:
    """The query with the clauses of `text` in place of its own. Raises QueryError."""
    change = read_facts(text, context)
    cues = [word for word in change.idle if word.is_cue and word.name not in ("now", "unit:0")]
    if not (change.values or change.loose or change.question or cues):
        raise Invalid("That changes nothing in the question.")
    if change.question and any(value.role is None for value in change.find(NUMBER, None)):
        raise Invalid("That is a new question.")
    if change.question and change.question.name in _PAYMENT - QUESTIONS:
        raise Invalid("That is a new question.")
    if any(value.repeat for value in change.values):
        raise Unclear("I do no arithmetic in a follow-up. Give the new figure.")
    if re.search(r"\d{3} [1-9]\d\d", text):
        raise Unclear("Is that one number, or a list? Ask the whole question again.")
    reading = spell(query.query if isinstance(query, ToolQuery) else query)
    # Read as one text, so that an error can quote either part.
    facts = read_facts(" " * (len(text) + 1) + reading, replace(context, flows=None))
    facts.text = f"{text} {reading}"
    facts.style = change.style
    facts.currency = change.currency or facts.currency
    _ask_anew(facts, change, query.query if isinstance(query, ToolQuery) else query)
    for value in change.values:
        value.role = None if value.role == "now" else value.role
        _replace(facts, value, len(text))
    _requalify(facts, change.loose)
    facts.cues |= change.cues
    facts.idle += cues
    if "forever" in change.cues:
        facts.use(*facts.find(TERM, None))
    try:
        return _checked(query, build(facts), change)
    except QueryError as error:
        error.choices = ()
        error.span = error.span if error.span and error.span[1] <= len(text) else None
        raise


def _checked(old: Query, reading: Reading, change: Facts) -> Reading:
    """A single sum becomes a payment only where the follow-up gives one."""
    is_new_annuity = isinstance(old, SingleSum) and isinstance(reading.query, Annuity)
    if is_new_annuity and not (change.question or change.find(NUMBER, None, *_PAYMENT)):
        raise Unclear("That question has one sum and no payments. Ask the whole question again.")
    return reading


def _ask_anew(facts: Facts, change: Facts, old: Query) -> None:
    question = change.question
    is_loan = isinstance(old, Annuity) and old.find is Find.PAYMENT and not old.saving
    if question is None:
        if is_loan and "extra" in change.cues:
            facts.question = Word("amortize", (0, 0), True)
        return
    if question.name == "interest" and has_mode(question.qualifiers, "simple"):
        change.loose += question.qualifiers
        return
    if change.values and change.values[0].role is None and question.name in _LABELS:
        # "rate 6%" and "term 10y" name a value here; they do not ask.
        value = change.values[0]
        value.role = None if question.name in ("rate", "interest", "time", "n") else question.name
        return
    facts.question = question
    if question.name in ("irr", "payback"):
        facts.use(*facts.find(RATE, None, "finance", "reinvest"))
    if question.name in ("time", "n", "months") and change.values:
        facts.use(*facts.find(TERM, None))
    if question.name in ("pv", "fv"):
        return
    # The old question was all that said where its sum stands.
    if is_loan:
        facts.cues.add("loan")
    elif isinstance(old, SingleSum) and old.find is Find.PRESENT:
        for value in facts.find(NUMBER, None):
            value.role = "target"
            facts.cues.add("target")


def _replace(facts: Facts, new: Value, change_ends: int) -> None:
    rivals = _rivals(facts, new)
    if facts.is_added(new):
        rivals = [
            each for each in rivals if new.kind is RATE or new.frequencies or not each.frequencies
        ]
        if rivals:
            raise Unclear("Give the new figure, not the change.", new.extent)
    if any(rival.span[0] < change_ends for rival in rivals):
        said = f"{quoted(facts.text, rivals[0].span)} and {quoted(facts.text, new.span)}"
        raise Unclear(f"I see two values for one fact: {said}. Which one?", new.span)
    if len(rivals) > 1:
        said = quoted(facts.text, new.span)
        raise Unclear(
            f"Which figure should {said} replace? Ask the whole question again.", new.span
        )
    if not rivals:
        if new.kind is TERM and new.role is None and facts.mentions("forever"):
            facts.cues.discard("forever")
        facts.values.append(new)
        return
    old = rivals[0]
    if new.kind is NUMBER and new.role is None and not new.frequencies:
        _check_is_a_sum(facts, old, new)
    sorts = {_sort(each) for each in new.qualifiers}
    new.qualifiers += [each for each in old.qualifiers if _sort(each) not in sorts]
    if new.kind is not RATE or new.role is None:
        new.role = old.role if new.role not in ("first", "deferred") else new.role
    new.link = old.link
    facts.values[facts.values.index(old)] = new


def _rivals(facts: Facts, new: Value) -> list[Value]:
    """The values that stand for the same fact."""
    alike = [value for value in facts.values if value.kind is new.kind]
    fact = next((cues for cues in _SAME_FACT if new.role in cues), {new.role})
    if new.kind is NUMBER and (fact is _PAYMENT or (new.frequencies and new.role is None)):
        return [each for each in alike if each.frequencies and each.role != "extra"]
    if new.kind is NUMBER and new.role is None:
        if new.link == "to":
            return [each for each in alike if each.link == "to" or each.role in _SAME_FACT[1]]
        return [each for each in alike if each.role is None and not each.frequencies] or alike
    if new.kind is TERM and new.role is None:
        terms = [each for each in alike if each.role is None]
        asks_balance = facts.question is not None and facts.question.name == "balance"
        is_after = new.link == "after" and asks_balance
        return [each for each in terms if (each.link == "after") == is_after]
    if new.kind is RATE and new.role is None:
        return [each for each in alike if each.role in (None, "yield", "finance")] or alike
    return [each for each in alike if each.role in fact]


def _check_is_a_sum(facts: Facts, old: Value, new: Value) -> None:
    if abs(facts.signed(new)) <= 100 and abs(facts.signed(old)) > 1000:
        said = quoted(facts.text, new.span)
        raise Unclear(f"Is {said} a rate, a term or a sum? Add % or a unit.", new.span)


def _requalify(facts: Facts, qualifiers: list[Qualifier]) -> None:
    """New words on compounding, timing or payments displace the old ones of their sort."""
    sorts = {_sort(each) for each in qualifiers}
    rates = facts.find(RATE, None, "coupon", "yield", "finance")
    # In "ear 8% daily" and "… to monthly" they describe the rate that is wanted.
    wanted = [
        each for word in facts.idle if word.name in ("opening", "to") for each in word.qualifiers
    ]
    for holder in rates:
        holder.qualifiers = [each for each in holder.qualifiers if _sort(each) not in sorts]
    facts.loose = [each for each in facts.loose if each in wanted or _sort(each) not in sorts]
    for each in qualifiers:
        if isinstance(each, Frequency) and each.manner in (Manner.PER, Manner.ANNUAL):
            # Alone, "per month" asks for monthly periods; it does not multiply the rate.
            each.manner = Manner.ADVERB
        if _sort(each) == "rate" and rates:
            rates[0].qualifiers.append(each)
        else:
            facts.loose.append(each)


def _sort(qualifier: Qualifier) -> str:
    if is_of_a_rate(qualifier):
        return "rate"
    return "timing" if isinstance(qualifier, Mode) else "payments"
