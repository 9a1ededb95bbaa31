"""Rates that must be searched for: every real one above −100%, or a refusal."""

from bot.finance.roots.newton import refine
from bot.finance.roots.periodic import Periodic, as_periodic
from bot.finance.roots.quotient import annuity_rates
from bot.finance.roots.rates import Root, rates_of
from bot.finance.roots.steps import Worth, record_rates

__all__ = [
    "Periodic",
    "Root",
    "Worth",
    "annuity_rates",
    "as_periodic",
    "rates_of",
    "record_rates",
    "refine",
]
