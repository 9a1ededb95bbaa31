"""What the headings and labels of a table mean, in English and a few other languages."""

import re
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    """Where a heading has the words of several, the first of these wins."""

    DERIVED = auto()  # worked out from the flows, or beside the point
    NET = auto()
    INFLOW = auto()
    OUTFLOW = auto()
    AMOUNT = auto()
    REPEATS = auto()  # how many times a flow comes, as a calculator's list has it
    DATE = auto()
    PERIOD = auto()


_MONTH = "months?|monat|mes|mês|mois|mese|месяц"
_QUARTER = "quarters?|qtr|quartal|trimestre|квартал"
_YEAR = "years?|yr|fy|jahr|año|ano|année|an|anno|jaar|rok|год"
_PERIOD = f"{_YEAR}|{_MONTH}|{_QUARTER}|weeks?|days?|p[eé]r[ií]od[eos]?|период"
_TOTAL = "(?:grand |sub-?)?totals?|totale|totaal|sum|summe|gesamt|suma|soma|somme|razem|итого|всего"
_WORDS = {
    Role.DERIVED: r"cum\w*|accumulated|kumul\w*|acumul\w*|running|balance|saldo|disc\w*|factor|df"
    r"|dcf|pvif|n?pv|x?irr|present value|rate|barwert|^(?:id|no|nr|index|row|ref|s no|sr no)$",
    Role.NET: f"net|netto|neto|ncf|fcf|free cash|^(?:{_TOTAL})$|total cash ?flows?",
    Role.INFLOW: r"(?:cash ?)?in ?flows?|^(?:cash |money |paid )?in$|(?:cash|money|paid) in$"
    r"|receipts?|received|income|revenues?|benefits?|savings|^sales$|credits?|salvage|einnahmen?"
    r"|einzahlung\w*|ingresos?|entradas?|recettes?|приток|доходы?",
    Role.OUTFLOW: r"(?:cash ?)?out ?flows?|out|outlays?|outgoings?|costs?|expenses?|expenditures?"
    r"|investments?|capex|opex|debits?|disbursements?|spending|^tax(?:es)?$|ausgaben?"
    r"|auszahlung\w*|egresos?|gastos?|salidas?|saídas?|dépenses?|отток|расходы?",
    Role.AMOUNT: r"cash ?flows?|flows?|cfs?|cash|amounts?|amt|values?|payments?|betrag|zahlung\w*"
    r"|flujos?|fluxos?|flux|fluss[oi]|importe|importo|monto|montant|valor|bedrag|kwota|сумма|поток",
    Role.REPEATS: "^(?:frequency|freq|nj|times|repeats?)$",
    Role.DATE: "dates?|datum|fecha|data|дата",
    Role.PERIOD: f"{_PERIOD}|time|^[tn]$",
}
_ROLES = {role: re.compile(rf"\b(?:{words})\b") for role, words in _WORDS.items()}
_PER_YEAR = {12: _MONTH + "|m", 4: _QUARTER + "|q", 52: "weeks?", 365: "days?"}
_SUMMARY = re.compile(
    rf"(?:{_TOTAL}|net)(?: of)?(?: the| all)?(?: net)?(?: cash)?(?: ?flows?| amounts?| cf)?"
    r"|(?:x?npv|[xm]?irr|pv|(?:net )?present value|(?:discounted )?payback|wacc|average"
    r"|(?:discount |interest |hurdle )?rate|cost of capital|profitability index)\b.*"
)
_OPENS_AS_TOTAL = re.compile(rf"(?:{_TOTAL})\b")

PERIOD_LABEL = re.compile(
    rf"(?:end of )?(?P<unit>{_PERIOD}|cf|[ytqmp])[ .=_]{{0,3}}(?P<number>\d{{1,5}})"
    r"(?: ?(?:-|to) ?(?P<last>\d{1,5}))?:?"
)
_OUTLAY = re.compile(r"(?:initial )?(?:cash )?(?:investment|outlay|outflow|cost)")
_NOW = re.compile(rf"now|today|start|initial|{_OUTLAY.pattern}")
_DEALS = {
    Role.INFLOW: re.compile("cr|sell|sold|sale|dividend|coupon|redemption|return|current value"),
    Role.OUTFLOW: re.compile("dr|buy|bought|purchase|sip|invested"),
}


@lru_cache(maxsize=256)
def role_of(heading: str) -> Role | None:
    words = "no" if heading == "#" else _words(heading)
    roles = [role for role, pattern in _ROLES.items() if pattern.search(words)]
    if Role.DATE in roles and re.search(r"\bdate$|^date\b", words):
        return Role.DATE  # "Payment date", "Value date"
    if Role.PERIOD in roles and re.search(rf"^(?:cash ?flow|payment) (?:{_PERIOD})$", words):
        return Role.PERIOD
    if Role.INFLOW in roles and Role.OUTFLOW in roles and roles[0] is Role.INFLOW:
        return Role.NET  # "Inflow / (outflow)"
    return roles[0] if roles else None


def direction_of(label: str) -> Role | None:
    """For a word beside an unsigned amount."""
    words = _words(label)
    return next((role for role, deal in _DEALS.items() if deal.fullmatch(words)), role_of(label))


def periods_a_year(unit: str) -> int | None:
    """For a heading or a label that counts periods shorter than a year."""
    words = _words(unit)
    return next((n for n, name in _PER_YEAR.items() if re.search(rf"\b(?:{name})\b", words)), None)


def means_now(label: str) -> bool:
    """Whether it stands for period 0, where other labels are periods."""
    return bool(_NOW.fullmatch(_words(label)))


def is_outlay(label: str) -> bool:
    return bool(_OUTLAY.fullmatch(_words(label)))


def is_summary(label: str) -> bool:
    """Whether it labels a total, a result or a rate."""
    return bool(_SUMMARY.fullmatch(_words(label)))


def opens_as_total(label: str) -> bool:
    return bool(_OPENS_AS_TOTAL.match(_words(label)))


def _words(text: str) -> str:
    """In lower case, without marks or a unit in brackets; CashFlow and cash_flow come apart."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:80]).lower()
    plain = re.sub(r"(?<=.)\((?!out)[^)]*\)", " ", spaced)
    return " ".join(re.findall(r"[^\W_]+", plain))
