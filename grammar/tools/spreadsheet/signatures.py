"""The financial functions: their arguments, and an example of each."""

from typing import NamedTuple


class Signature(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...]
    example: str

    def usage(self, name: str) -> str:
        return f"{name}({', '.join([*self.required, *(f'[{each}]' for each in self.optional)])})"


def _signature(required: str, optional: str, example: str) -> Signature:
    return Signature(tuple(required.split()), tuple(optional.split()), example)


_FLOWS = "{-1000, 400, 500, 600}"
_DATED = '{-1000, 1100}, {"2026-01-15", "2026-11-30"}'

SIGNATURES = {
    "PV": _signature("rate nper pmt", "fv type", "=PV(8%/4, 5*4, 0, 50000)"),
    "FV": _signature("rate nper pmt", "pv type", "=FV(6%/12, 10*12, -200)"),
    "PMT": _signature("rate nper pv", "fv type", "=PMT(6%/12, 30*12, 250000)"),
    "RATE": _signature("nper pmt pv", "fv type guess", "=RATE(60, -450, 20000)"),
    "NPER": _signature("rate pmt pv", "fv type", "=NPER(7%/12, -450, 20000)"),
    "NPV": _signature("rate values", "", "=NPV(10%, 400, 500, 600)-1000"),
    "IRR": _signature("values", "guess", f"=IRR({_FLOWS})"),
    "MIRR": _signature("values finance_rate reinvest_rate", "", f"=MIRR({_FLOWS}, 10%, 12%)"),
    "XNPV": _signature("rate values dates", "", f"=XNPV(10%, {_DATED})"),
    "XIRR": _signature("values dates", "guess", f"=XIRR({_DATED})"),
    "EFFECT": _signature("rate npery", "", "=EFFECT(8%, 4)"),
    "NOMINAL": _signature("rate npery", "", "=NOMINAL(8.3%, 12)"),
    "IPMT": _signature("rate per nper pv", "fv type", "=IPMT(6%/12, 1, 360, 250000)"),
    "PPMT": _signature("rate per nper pv", "fv type", "=PPMT(6%/12, 1, 360, 250000)"),
    "CUMIPMT": _signature(
        "rate nper pv start end", "type", "=CUMIPMT(6%/12, 360, 250000, 1, 12, 0)"
    ),
    "CUMPRINC": _signature(
        "rate nper pv start end", "type", "=CUMPRINC(6%/12, 360, 250000, 1, 12, 0)"
    ),
}
