"""Questions that are about rates alone."""

from decimal import Decimal

from grammar.commands.clauses import (
    BASES,
    NUMBER,
    RATE,
    TERM,
    Frequency,
    Manner,
    Qualifier,
    Value,
    has_mode,
    whole_per_year,
)
from grammar.commands.facts import Facts
from grammar.commands.kinds.returns import take_tax
from grammar.commands.kinds.timing import how_long_is_a_period
from grammar.commands.quoting import read_quote, settle_compounding, take_main_rate, take_quote
from grammar.errors import Fact, Unclear
from grammar.query import (
    EFFECTIVE,
    PER_PERIOD,
    YEARLY,
    Basis,
    Capital,
    Compounding,
    NetRate,
    NominalRate,
    RateConversion,
    Wacc,
)
from grammar.spelling import spell_frequency, spell_per, spell_percent

_SOURCES = ("equity", "debt", "preferred")


def build_conversion(facts: Facts, asked: list[Qualifier]) -> RateConversion:
    """`asked` and whatever follows "to" describe the rate that is wanted."""
    value = take_main_rate(facts)
    if value is None:
        raise facts.missing(Fact.RATE, "Which rate? For example 8% quarterly.", "8% quarterly")
    given, wanted = _sides(facts, value, asked)
    for count in facts.find(TERM, None):  # with no term in question, n=4 is the compounding
        if count.term and count.term.per_year is None:
            per_year = whole_per_year(count.term.count, count.span)
            given.append(Frequency(per_year, Manner.COMPOUNDED, count.extent))
            facts.use(count)
    is_open = (
        has_mode(wanted, "nominal")
        and not _frequencies(wanted)
        and not has_mode(wanted, "continuous")
    )
    if is_open and has_mode(given, "effective"):
        given, wanted = _nominal_from_effective(given, wanted)
    elif is_open and has_mode(asked, "nominal") and _frequencies(given):
        raise _ask_which_way(facts, value, _frequencies(given)[0])
    elif has_mode(wanted, "effective") and not any(isinstance(each, Frequency) for each in given):
        moved = [each for each in _frequencies(wanted) if each.per_year != 1]  # ear quarterly 8%
        if not has_mode(given, ("effective", "continuous")):
            given, wanted = given + moved, [each for each in wanted if each not in moved]

    source, target = read_quote(facts, given), read_quote(facts, wanted)
    compounding = source.compounding
    if compounding is None and (
        target.compounding in (EFFECTIVE, None) or has_mode(given, "nominal")
    ):
        prompt = "How often is it compounded? For example monthly."
        raise facts.missing(Fact.OTHER, prompt, "compounded monthly")
    if compounding is None:
        compounding = EFFECTIVE
        facts.assume("The rate given is taken as effective, for a year.")
    elif source.is_plain:
        settle_compounding(facts, source, value.rate, 1, pays=False)  # offers "1% per month"
    goal = target.compounding
    if goal is None and has_mode(wanted, "nominal") and source.per_year:
        goal = Compounding(Basis.NOMINAL, source.per_year)
    elif goal is None and target.is_yearly and not has_mode(wanted, "nominal"):
        goal = EFFECTIVE
    elif goal == PER_PERIOD:
        goal = Compounding(Basis.PERIODIC, source.per_year)
    if goal is None:
        raise facts.missing(Fact.OTHER, "Convert it to what? Say “to monthly”.", "to monthly")
    for each in (compounding, goal):
        if each.per_year is None or each.basis is Basis.SIMPLE:
            raise Unclear("Say how often each rate compounds: convert 8% quarterly to monthly.")
    return RateConversion(rate=facts.rate(value), compounding=compounding, target=goal)


def _ask_which_way(facts: Facts, value: Value, frequency: Frequency) -> Unclear:
    rate, often = spell_percent(value.rate), spell_frequency(frequency.per_year or 1)
    choices = (
        f"ear {rate} {often}",
        f"convert {rate} effective to {often}",
        f"convert {rate} {spell_per(frequency.per_year)} to {often}",
    )
    return Unclear(
        f"Is {rate} the nominal rate, the effective one, or for one period?", value.span, choices
    )


def _sides(
    facts: Facts, value: Value, asked: list[Qualifier]
) -> tuple[list[Qualifier], list[Qualifier]]:
    """What is said of the rate given, and of the rate wanted."""
    links = [word.span[0] for word in facts.idle if word.name == "to"]
    loose, facts.loose = facts.loose, []
    if links:
        wanted = [each for each in loose if each.span[0] >= links[-1]]
        opens = has_mode(asked, BASES) and asked[0].span[0] < links[-1]  # apr 12% monthly to apy
        if opens and not has_mode(value.qualifiers, BASES):
            loose, asked = loose + asked, []
    else:
        wanted = [each for each in loose if each.span < value.span]
        if has_mode(asked, BASES):  # nominal rate if the effective is 10%
            wanted = [each for each in wanted if not has_mode([each], BASES)]
    return value.qualifiers + [each for each in loose if each not in wanted], asked + wanted


def _frequencies(qualifiers: list[Qualifier]) -> list[Frequency]:
    """Those that say how often it compounds."""
    manners = (Manner.ADVERB, Manner.COMPOUNDED)
    return [each for each in qualifiers if isinstance(each, Frequency) and each.manner in manners]


def _nominal_from_effective(
    given: list[Qualifier], wanted: list[Qualifier]
) -> tuple[list[Qualifier], list[Qualifier]]:
    """In "nominal 8.3% effective monthly" the frequency is that of the rate wanted."""
    moved: list[Qualifier] = [each for each in given if has_mode([each], "continuous")]
    moved += _frequencies(given)
    return [each for each in given if each not in moved], wanted + moved


def build_net_rate(facts: Facts, asked: list[Qualifier], *, is_real: bool) -> NetRate:
    facts.loose += asked
    plain = facts.find(RATE, None)
    if is_real and len(plain) == 2 and not facts.find(RATE, "inflation"):
        plain[1].role = "inflation"
        facts.assume("The first rate is the nominal one, and the second is inflation.")
    value = take_main_rate(facts, "yield")
    if value is None:
        raise facts.missing(Fact.RATE)
    fee, tax = facts.take_rate("the fee", "fee"), take_tax(facts)
    inflation = facts.take_rate("inflation", "inflation")
    if inflation is None and (is_real or (fee is None and tax is None)):
        example = "inflation 3%" if is_real else "tax 25%"
        raise facts.missing(Fact.OTHER, f"What is taken off it? Say “{example}”.", example)
    quote = take_quote(facts, value.qualifiers)
    compounding = YEARLY
    if quote.compounding and quote.compounding.per_year is None:
        raise how_long_is_a_period(facts)
    if quote.compounding:
        compounding = settle_compounding(facts, quote, value.rate, 1, pays=False)
    return NetRate(
        rate=facts.rate(value), compounding=compounding, fee=fee, tax=tax, inflation=inflation
    )


def build_nominal_rate(facts: Facts) -> NominalRate:
    facts.take_mode("nominal")
    real, inflation = (
        facts.take_rate("the real rate", "real"),
        facts.take_rate("inflation", "inflation"),
    )
    if real is None or inflation is None:
        example = "real 3%" if real is None else "inflation 3%"
        raise facts.missing(Fact.OTHER, f"One rate is missing. Say “{example}”.", example)
    return NominalRate(real=real, inflation=inflation)


def build_wacc(facts: Facts) -> Wacc:
    _check_weights(facts.find(RATE, *_SOURCES), facts.find(NUMBER, *_SOURCES))
    sources = {name: _take_capital(facts, name) for name in _SOURCES}
    equity, debt = sources["equity"], sources["debt"]
    if equity is None or debt is None:
        example = "equity 600 at 10%" if equity is None else "debt 400 at 5%"
        raise facts.missing(Fact.OTHER, f"One source is missing. Say “{example}”.", example)
    if "time" in facts.cues:  # here, t=25% is the tax
        for value in facts.find(RATE, None):
            value.role = "tax"
    tax = take_tax(facts)
    if tax is None:
        facts.assume("No tax is taken off the cost of debt.")
    return Wacc(
        equity=equity,
        debt=debt,
        preferred=sources["preferred"],
        tax=tax or Decimal(0),
        currency=facts.currency,
    )


def _check_weights(weights: list[Value], sums: list[Value]) -> None:
    if weights and sums:
        raise Unclear("Give every source as a sum, or every one as a weight.", weights[0].span)
    if len(weights) > 1 and abs(sum((each.rate for each in weights), Decimal(-1))) > Decimal(
        "0.0002"
    ):
        raise Unclear("The weights do not add up to 100%.", weights[-1].span)


def _take_capital(facts: Facts, name: str) -> Capital | None:
    sizes = facts.find(NUMBER, name) + facts.find(RATE, name)
    if not sizes:
        return None
    following = facts.values[facts.values.index(sizes[0]) + 1 :][:1]
    size = facts.take(f"the {name}", sizes) or sizes[0]
    for value in following:
        if value.kind is RATE and value.role is None:
            value.role = f"{name}_cost"
            facts.mentions("cost")
    cost = facts.take_rate(f"the cost of {name}", f"{name}_cost")
    if cost is None:
        raise Unclear(f"What does the {name} cost? Write it as “{name} 600 at 10%”.", size.span)
    if size.kind is RATE and size.rate < 0:
        raise Unclear("A weight cannot be negative.", size.span)
    return Capital(facts.sum(size) if size.kind is NUMBER else size.rate * 100, cost)
