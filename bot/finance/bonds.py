"""A bond on a coupon date: its price, yield, current yield and duration."""

from decimal import Decimal
from functools import cached_property

from bot.finance.expression import Expr, Figure, Unit
from bot.finance.level import level_factor
from bot.finance.periods import (
    check_rate,
    count_periods,
    frequency,
    in_years,
    is_whole,
    note_near_total_loss,
    quote_rate,
    rate_per_period,
)
from bot.finance.roots import annuity_rates, record_rates
from bot.finance.solution import (
    HALF_CENT,
    NoSolution,
    Phrase,
    Refusal,
    Solution,
    Working,
    money,
    number,
    percent,
    required,
)
from bot.finance.wording import how_often, period_name, rate_words, term_words
from grammar.query import Basis, Bond, Compounding, Find

_NAMES = {
    Find.PRICE: "Price",
    Find.CURRENT_YIELD: "Current yield",
    Find.MODIFIED_DURATION: "Modified duration",
}


def solve_bond(query: Bond) -> Solution:
    bond = _Bond(query)
    bond.work.name = _NAMES.get(query.find, "")
    match query.find:
        case Find.PRICE:
            answer = bond.fair_price
            meaning = "That is the value of " + bond.words() + bond.at_yield()
            bond.weigh(answer.value)
        case Find.YIELD:
            answer = quote_rate(bond.work, bond.implied_rate, query.per_year, bond.compounding)
            answer.symbol = "YTM"
            meaning = Phrase("Bought at {} and held to the end, ", bond.quoted_price) + bond.words()
            meaning += " earns " + rate_words(answer.value, bond.compounding)
            effective = (1 + bond.implied_rate.value) ** query.per_year - 1
            if query.per_year != 1:
                bond.work.fact("Effective annual yield", effective, Unit.RATE)
            bond.weigh(bond.quoted_price.value)
        case Find.CURRENT_YIELD:
            answer = bond.current_yield()
            meaning = Phrase("A year's coupons are that share of the price")
            meaning += ". It leaves out any gain or loss at maturity"
        case Find.DURATION:
            answer = bond.duration("Duration")
            meaning = Phrase(
                "That is the mean wait, weighted by present value, for the payments of "
            )
            meaning += bond.words() + bond.at_yield()
            bond.work.fact("Modified duration", answer.value / (1 + bond.rate.value), Unit.NUMBER)
        case Find.MODIFIED_DURATION:
            modified = bond.duration("D") / (1 + bond.rate)
            title = "Modified duration"
            answer = bond.work.step("modified_duration", title, "D*", modified, Unit.YEARS)
            meaning = Phrase(
                "If the yield rises by one point, the price falls by about {}",
                percent(answer.value / 100),
            )
        case _:
            raise Refusal("A bond has a price, a yield, a current yield and a duration.")
    return bond.work.solution(query, meaning + ".", answer)


class _Bond:
    """Each figure writes its steps when it is first needed."""

    def __init__(self, query: Bond) -> None:
        redemption = query.face if query.redemption is None else query.redemption
        if query.face <= 0 or query.coupon < 0 or redemption < 0:
            raise NoSolution("A bond has a face value above zero, and no negative payments.")
        if query.price is not None and query.price <= 0:
            raise NoSolution("A bond's price must be above zero.")
        self.query = query
        self.work = work = Working()
        self.compounding = Compounding(Basis.NOMINAL, query.per_year)
        self.face = self.redemption = work.given("F", query.face, Unit.MONEY, "Face value")
        if query.redemption is not None:
            self.redemption = work.given("R", redemption, Unit.MONEY, "Redemption value")
        self.coupon_rate = work.given("c", query.coupon, Unit.RATE, "Coupon rate")

    @cached_property
    def periods(self) -> Figure:
        periods = count_periods(self.work, self.query.term, self.query.per_year)
        if periods.value <= 0:
            raise NoSolution("The bond has matured: it has no payments left.")
        if self.query.coupon and not is_whole(periods.value):
            raise Refusal(
                "Bonds are valued on a coupon date, so the term must hold a whole number of "
                "coupons. This one holds {}.",
                number(periods.value),
            )
        return periods

    @cached_property
    def coupon(self) -> Figure:
        coupon = self.face * self.coupon_rate
        if self.query.per_year != 1:
            coupon /= frequency(self.work, self.query.per_year)
        title = f"Coupon each {period_name(self.query.per_year)}"
        return self.work.step("coupon", title, "C", coupon, Unit.MONEY)

    @cached_property
    def quoted_price(self) -> Figure:
        return self.work.given("P", required(self.query.price, "a price"), Unit.MONEY, "Price")

    @cached_property
    def rate(self) -> Figure:
        """The yield for one period."""
        if self.query.rate is None:
            check_rate(self.implied_rate.value, "yield")
            return self.implied_rate
        return rate_per_period(self.work, self.query.rate, self.compounding, self.query.per_year)

    @cached_property
    def implied_rate(self) -> Figure:
        price, periods, redemption = self.quoted_price, self.periods, self.redemption
        if not self.query.coupon and not redemption.value:
            raise NoSolution("The bond pays nothing, so it has no yield.")
        if not self.query.coupon:
            title = f"Yield per {period_name(self.query.per_year)}"
            growth = (redemption / price) ** (1 / periods)
            note_near_total_loss(self.work, growth.evaluate())
            return self.work.step("solve_rate", title, "i", growth - 1, Unit.RATE)
        coupon = self.coupon

        def value(rate: Figure) -> Expr:
            return coupon * level_factor(rate, periods) + redemption / (1 + rate) ** periods

        roots = annuity_rates(-price.value, coupon.value, redemption.value, periods.value)
        method = f"P = C × (1 − (1 + i)⁻ᴺ) ÷ i\n  + {redemption.symbol} ÷ (1 + i)ᴺ"
        return record_rates(self.work, roots, method, "P", value, price.value)[0]

    @cached_property
    def annuity(self) -> Figure:
        factor = level_factor(self.rate, self.periods)
        return self.work.step("annuity_factor", "Annuity factor", "a", factor, Unit.NUMBER)

    @cached_property
    def end_value(self) -> Figure:
        value = self.redemption / (1 + self.rate) ** self.periods
        symbol = "PV_2" if self.query.coupon else "P"
        return self.work.step("discount", "Discount the sum at maturity", symbol, value, Unit.MONEY)

    @cached_property
    def fair_price(self) -> Figure:
        if self.query.rate is None and self.query.price is None:
            raise Refusal("This question needs the bond's yield or its price.")
        if not self.query.coupon:
            return self.end_value
        value = self.coupon * self.annuity
        coupons = self.work.step("annuity_value", "Value of the coupons", "PV_1", value, Unit.MONEY)
        return self.work.step("bond_price", "Price", "P", coupons + self.end_value, Unit.MONEY)

    def current_yield(self) -> Figure:
        price = self.fair_price if self.query.price is None else self.quoted_price
        share = self.face * self.coupon_rate / price
        return self.work.step("current_yield", "Current yield", "CY", share, Unit.RATE)

    def duration(self, symbol: str) -> Figure:
        """Macaulay's, in years."""
        work, rate, periods = self.work, self.rate, self.periods
        mean: Expr = periods
        note = Phrase("With no coupons, the only wait is to maturity.")
        if self.query.coupon:
            price = self.quoted_price if self.query.rate is None else self.fair_price
            rising = periods * (periods + 1) / 2
            if rate.value:
                rising = (self.annuity * (1 + rate) - periods / (1 + rate) ** periods) / rate
            title = "Sum of t ÷ (1 + i)ᵗ over the coupons"
            timed = work.step("time_weights", title, "W", rising, Unit.NUMBER)
            mean = (self.coupon * timed + periods * self.end_value) / price
            note = Phrase("Each payment's time, weighted by its share of the price.")
        unit = Unit.YEARS if self.query.per_year == 1 else Unit.PERIODS
        title = f"Duration in {period_name(self.query.per_year)}s"
        years = in_years(
            work, work.step("duration", title, "d", mean, unit, note), self.query.per_year
        )
        years.symbol = symbol
        if self.query.rate is not None and self.query.price is not None:
            self.weigh(self.fair_price.value)
        return years

    def weigh(self, price: Decimal) -> None:
        """Place the price against par, and against the market where both sides are given."""
        query, work = self.query, self.work
        if query.coupon:
            work.fact("Current yield", query.face * query.coupon / price, Unit.RATE)
        gap = price - query.face
        if abs(gap) < HALF_CENT:
            work.note("It sells at par.")
        elif query.coupon and self.redemption.value == query.face:
            side, than = ("premium", "below") if gap > 0 else ("discount", "above")
            work.note(
                f"It sells at a {side} of {{}}, as its yield is {than} its coupon rate.",
                money(abs(gap)),
            )
        if query.rate is not None and query.price is not None:
            fair = _Bond(query).fair_price.value
            work.note(
                "At a yield of {} it is worth {}, against a price of {}.",
                percent(query.rate),
                money(fair),
                money(query.price),
            )

    def words(self) -> Phrase:
        query = self.query
        words = Phrase("a bond of {} with ", money(query.face))
        if query.coupon:
            words += Phrase(
                f"a coupon of {{}} paid {how_often(query.per_year)}", percent(query.coupon)
            )
        else:
            words += "no coupon"
        return words + " and " + term_words(query.term) + " to run"

    def at_yield(self) -> Phrase:
        return ", at a yield of " + rate_words(
            self.rate.value * self.query.per_year, self.compounding
        )
