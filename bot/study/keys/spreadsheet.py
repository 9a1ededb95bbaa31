"""A plan as a spreadsheet formula; with no plan, the working itself as one."""

from decimal import Context, Decimal

from bot.finance.expression import Binary, Constant, Expr, Figure, Unary, Unit
from bot.finance.solution import Solution, money
from bot.render.notation import Printed, Spreadsheet
from bot.study.keys.plans import NOTHING, Amortization, Call, Conversion, Flows, Plan, Tvm
from grammar.query import Find
from grammar.reading import NumberStyle
from grammar.tools.spreadsheet.evaluation import EPOCH

_CELL = Context(prec=15)
_MOST_FIGURES = 40
_FUNCTIONS = {
    Find.PRESENT: "PV",
    Find.FUTURE: "FV",
    Find.PAYMENT: "PMT",
    Find.RATE: "RATE",
    Find.PERIODS: "NPER",
}


class Cell(Spreadsheet):
    """8%/4. With `ranges`, lists stand in columns of the sheet, and not in the formula."""

    def __init__(self, style: NumberStyle | None = None, ranges: bool = False) -> None:
        self.is_comma = style is NumberStyle.COMMA
        self.ranges = ranges

    def figure(self, figure: Figure) -> Printed:
        if isinstance(figure, Call):
            return self._call(figure)
        if figure.definition is not None:
            return self.write(figure.definition)
        if figure.unit is Unit.RATE:
            digits = self.number(figure.value * 100)
            return Printed(f"{digits.text}%", negative=digits.negative)
        return self.number(figure.value)

    def number(self, value: Decimal) -> Printed:
        digits = f"{_CELL.normalize(value) if value else Decimal(0):f}"
        return Printed(digits.replace(".", ",") if self.is_comma else digits, negative=value < 0)

    def _call(self, call: Call) -> Printed:
        separator, columns = "; " if self.is_comma else ", ", iter("AB")
        arguments = []
        for argument in call.arguments:
            if isinstance(argument, Expr):
                arguments.append(self.text(argument))
            elif self.ranges:
                column = next(columns)
                arguments.append(f"{column}1:{column}{len(argument)}")
            else:
                values = (self.number(value).text for value in argument)
                arguments.append(f"{{{separator.join(values)}}}")
        return Printed(f"{call.symbol}({separator.join(arguments)})")


def formula_of(plan: Plan) -> Expr | None:
    match plan:
        case Tvm():
            found = _time_value(plan)
            if plan.rounds_up:
                found = Call("ROUNDUP", found, NOTHING)
            return plan.finish(plan.quoting(found) if plan.find is Find.RATE else found)
        case Amortization():
            return plan.formula
        case Flows():
            function = _flows(plan)
            return function and plan.finish(function)
        case Conversion():
            rate = plan.rate
            if plan.times != 1 or plan.target == 1:
                rate = Call("EFFECT", rate, Constant(plan.times))
            if plan.target != 1:
                rate = Call("NOMINAL", rate, Constant(plan.target))
            return plan.finish(rate)


def working_of(solution: Solution) -> Expr | None:
    """The steps as one expression, unless it rests on a search or would be too long to read."""
    expressions = {step.result: step.expression for step in solution.steps}
    figures = 0

    def whole(expression: Expr | None) -> Expr:
        nonlocal figures
        if expression is None or figures > _MOST_FIGURES:
            raise _NotArithmetic
        if isinstance(expression, Binary):
            return Binary(expression.operator, whole(expression.left), whole(expression.right))
        if isinstance(expression, Unary):
            return Unary(expression.operator, whole(expression.operand))
        if isinstance(expression, Figure) and expression in expressions:
            return whole(expressions[expression])
        figures += 1
        return expression

    try:
        working = whole(solution.answers[0])
    except _NotArithmetic:
        return None
    return working if figures > 1 else None


class _NotArithmetic(Exception):
    pass


def _time_value(plan: Tvm) -> Expr:
    registers = {
        Find.RATE: plan.rate,
        Find.PERIODS: plan.periods,
        Find.PAYMENT: plan.payment,
        Find.PRESENT: plan.present,
        Find.FUTURE: plan.future,
    }
    arguments = [value for find, value in registers.items() if find is not plan.find]
    if plan.due:
        arguments.append(Constant(1))
    elif arguments[-1] is NOTHING:
        arguments.pop()
    return Call(_FUNCTIONS[plan.find or Find.PAYMENT], *arguments)


def _flows(plan: Flows) -> Expr | None:
    amounts = plan.amounts
    if plan.dates:
        days = tuple(Decimal(day.toordinal() - EPOCH) for day in plan.dates)
        if plan.find is Find.IRR:
            return Call("XIRR", amounts, days)
        return Call("XNPV", plan.rate, amounts, days)
    match plan.find:
        case Find.IRR:
            return Call("IRR", amounts)
        case Find.MIRR:
            return Call("MIRR", amounts, plan.rate, plan.reinvest)
        case Find.NPV if len(amounts) > 1:
            later, now = Call("NPV", plan.rate, amounts[1:]), amounts[0]
            return later if not now else later + money(now) if now > 0 else later - money(-now)
    return None
