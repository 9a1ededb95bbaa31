"""Words that could be read as typed, and may well be meant otherwise."""

from grammar.commands.clauses import NUMBER, TERM
from grammar.commands.facts import Facts
from grammar.commands.kinds.sums import Sums
from grammar.commands.quoting import offer
from grammar.edits import quoted, replaced
from grammar.errors import Unclear
from grammar.query import Annuity, Bond, Find, Loan, Query, SingleSum, Term
from grammar.spelling import spell_number, spell_term

_SMALL_SUM = 1000
_MOST_LIKELY_YEARS = 40


def refuse_side_results(facts: Facts) -> None:
    """ "Total paid" and "interest saved" are no questions of their own: a schedule states them."""
    if "in_a_schedule" in facts.cues:
        span = next(word.span for word in facts.idle if word.name == "in_a_schedule")
        message = f"For {quoted(facts.text, span)}, ask for the loan's schedule, which states it."
        raise Unclear(message, span, replaced(facts.text, span, "amortize"))


def offer_years(facts: Facts, query: Query) -> None:
    """A bare n= counts periods, but many books give the years that name."""
    if not isinstance(query, SingleSum | Annuity | Loan | Bond) or query.term is None:
        return
    if (query.term.per_year or 1) > 1 and 0 < query.term.count <= _MOST_LIKELY_YEARS:
        years = Term(query.term.count)
        text = f"n counts periods, so the term is {spell_term(query.term)}."
        offer(facts, text, f"I meant {spell_term(years)}", term=years)


def ask_if_a_total(facts: Facts, find: Find, sums: Sums) -> None:
    """As 12000 is in "12000 in 12 instalments", and in "rate 10000 paying 12000 over 2y"."""
    terms = facts.find(TERM, None)
    payment = sums.payment or next(iter(sums.unplaced), None)
    if find is Find.PAYMENT or payment is None or payment.frequencies or len(terms) != 1:
        return
    term, owed = terms[0], sums.present or next(iter(sums.unplaced), None)
    is_counted = term.link == "in" and term.numeral is not None and term.numeral.span == term.span
    is_split = is_counted and term.span > payment.span
    is_large = (
        find is Find.RATE and owed not in (None, payment) and owed and owed.size < payment.size
    )
    if term.term and term.term.count > 1 and (is_split or (is_large and not facts.is_named)):
        each = spell_number(round(payment.size / term.term.count, 2))
        said = quoted(facts.text, payment.span)
        question = f"Is {said} the total? Give the size of each payment."
        raise Unclear(
            question, payment.span, replaced(facts.text, payment.span, each) if is_split else ()
        )


def ask_about_one_scale(facts: Facts) -> None:
    """In "5 to 12 lakh" and "-50 20 40 lakh" the last word is likely said of every sum."""
    sums = facts.find(NUMBER, None)
    if len(sums) < 2:
        return
    *others, last = sums
    if not (last.numeral and last.numeral.scale) or last.frequencies:
        return
    if any(each.frequencies or each.size >= _SMALL_SUM for each in others):
        return
    is_range = last.link == "to" and others[0].size * last.numeral.scale < last.size
    if is_range or len(others) > 1:
        text = facts.text
        for each in reversed(others):
            span = each.numeral.span if each.numeral else each.span
            text = replaced(text, span, spell_number(each.size * last.numeral.scale))[0]
        question = f"Only {quoted(facts.text, last.span)} has a scale. Do the other sums share it?"
        as_typed = replaced(facts.text, last.numeral.span, spell_number(last.size))
        raise Unclear(question, last.span, (text, *as_typed))
