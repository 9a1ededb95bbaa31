"""What was read from a table, for the sender to check against it."""

from decimal import Decimal, localcontext

from bot.finance.expression import PRECISE, Unit
from bot.render.markup import Document, bold, paragraph
from bot.render.numbers import Numbers
from bot.render.style import Style
from bot.sheets.table import Imported


def summary(flows: Imported, style: Style) -> Document:
    numbers, count = Numbers(style, flows.currency), len(flows.amounts)

    def line(name: str, place: int) -> str:
        when = ""
        if flows.dates:
            when = f" on {flows.dates[place].isoformat()}"
        elif flows.start is not None:
            when = f" in period {flows.start + place}"
        return f"{name} {numbers.quantity(flows.amounts[place], Unit.MONEY)}{when}"

    with localcontext(PRECISE):
        total = numbers.quantity(sum(flows.amounts, Decimal(0)), Unit.MONEY)
    lines = [line("First", 0), line("Last", count - 1), f"Sum {total}", *flows.remarks]
    title = f"Read {numbers.digits(Decimal(count))} cash flow{'' if count == 1 else 's'}"
    return (paragraph(bold(title), "\n" + "\n".join(lines)),)
