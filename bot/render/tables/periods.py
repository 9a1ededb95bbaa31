"""Tables with a row for each period: balances, a loan's schedule, discounted flows."""

from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal

from bot.finance.expression import Unit
from bot.finance.series.balances import Balances, balances
from bot.finance.series.kinds import grows, is_payback, is_valuation
from bot.finance.series.payments import payments
from bot.finance.wording import period_name
from bot.render.captions import time_text
from bot.render.tables.layout import Cells, Table, cell
from bot.render.view import Scene
from grammar.query import Find, SingleSum

_PERIOD_HEADERS = {1: "Yr", 2: "Half", 4: "Qtr", 12: "Mo", 52: "Wk", 365: "Day"}
_ROUNDING = "Each figure is rounded on its own, so a sum can be a cent off."


def schedule_table(scene: Scene) -> Table:
    account = balances(scene.case)
    return _balances_table(scene, account, range(account.count + 1), 1)


def years_table(scene: Scene) -> Table:
    account = balances(scene.case)
    stride = account.per_year or 1
    return _balances_table(scene, account, account.every(stride), stride)


def _balances_table(scene: Scene, account: Balances, places: Sequence[int], stride: int) -> Table:
    numbers, query = scene.numbers, scene.case.query
    start, end = account.at(0), account.at(account.count)
    per_year = 1 if stride > 1 else account.per_year
    each = period_name(per_year)
    headers: Cells
    spare: tuple[int, ...] = (1,)
    if isinstance(query, SingleSum) and is_valuation(query) and end.balance:
        title, headers = "Discounted value", ("Factor", "Interest", "Value")
    elif isinstance(query, SingleSum):
        title, headers, spare = "Value", ("Interest", "Value"), ()
    elif grows(query):
        title, headers, spare = "Savings", ("Deposit", "Interest", "Balance"), ()
    else:
        title, headers = "Schedule", ("Payment", "Interest", "Principal", "Balance")
        each = "payment" if account.loan and stride == 1 else each

    def between(first: int, last: int) -> dict[str, str]:
        before, after = account.at(first), account.at(last)
        paid = cell(numbers, after.paid - before.paid)
        return {
            "Payment": paid,
            "Deposit": paid,
            "Interest": cell(numbers, after.interest - before.interest),
            "Principal": cell(numbers, before.balance - after.balance),
        }

    def row(number: int) -> Cells:
        standing = account.at(places[number])
        cells = between(places[number - 1], places[number]) if number else {}
        cells["Balance"] = cells["Value"] = cell(numbers, standing.balance)
        if "Factor" in headers:
            cells["Factor"] = cell(numbers, standing.balance / end.balance, Unit.NUMBER)
        label = time_text(numbers, standing.time / stride)
        if stride == 1 and account.ends_in_balloon and number == account.count:
            label = "End"
        return (label, *(cells.get(header, "") for header in headers))

    totals = between(0, account.count)
    return Table(
        numbers=numbers,
        title=f"{title}, by {each}",
        subtitle=scene.reading,
        headers=("#" if each == "payment" else _PERIOD_HEADERS.get(per_year or 0, "t"), *headers),
        count=len(places),
        row=row,
        total=("All", *(totals.get(header, "") for header in headers)) if start != end else None,
        spare=spare,
        note=_balances_note(scene, account, headers, each),
    )


def _balances_note(scene: Scene, account: Balances, headers: Cells, each: str) -> str:
    numbers = scene.numbers
    if account.loan and account.loan.rounded:
        note = "As a lender books it: interest is rounded, and the last payment clears the loan."
    else:
        note = _ROUNDING
    if "Principal" in headers:
        first = account.at(1).paid
        example = f" (the first: {numbers.quantity(first, Unit.MONEY)})" if first else ""
        note = f"A payment is its interest plus its principal{example}. {note}"
    elif "Factor" in headers:
        owed = numbers.quantity(account.at(account.count).balance, Unit.MONEY)
        note = f"What the {owed} is worth as each {each} ends, and the factor that gives it."
    if getattr(scene.case.query, "find", None) is Find.REAL_FUTURE:
        real = numbers.quantity(scene.case.answer.value, Unit.MONEY)
        note = f"Before inflation: the last figure is {real} in today's money. {note}"
    return note


def flows_table(scene: Scene) -> Table:
    numbers, cash = scene.numbers, payments(scene.case)
    factor, running = cash.factor, cash.running
    worth = "FV" if cash.value.symbol == "FV" else "PV"
    headers = ["Flow", *(["Factor", worth] if factor else []), *(["Running"] if running else [])]

    def row(place: int) -> Cells:
        time, amount = cash.flow(place)
        when = (cash.origin + timedelta(int(time))).isoformat() if cash.origin else None
        cells = [when or time_text(numbers, time), cell(numbers, amount)]
        if factor:
            moved: Decimal = factor(place)
            cells += [cell(numbers, moved, Unit.NUMBER), cell(numbers, amount * moved)]
        return [*cells, cell(numbers, running(place))] if running else cells

    title, note, total = "Cash flows", "", None
    spare: tuple[int, ...] = ()
    if cash.rate is not None:
        title = f"{'Compounded' if worth == 'FV' else 'Discounted'} cash flows"
        rate = numbers.quantity(cash.rate, Unit.RATE)
        note = f"At {rate} a {period_name(cash.per_year)}. {_ROUNDING}"
        spare = (2,) if is_payback(scene.case.query) or not running else (4, 2)
        total = ["All", "", "", cell(numbers, cash.value.value), ""][: len(headers) + 1]
    if cash.is_endless:
        note = f"The first {cash.count} payments; the total is of all, forever. {note}"
    return Table(
        numbers=numbers,
        title=title,
        subtitle=scene.reading,
        headers=(
            "Date" if cash.origin else _PERIOD_HEADERS.get(cash.per_year or 0, "t"),
            *headers,
        ),
        count=cash.count,
        row=row,
        total=total,
        spare=spare,
        note=note,
    )
