"""Rates that must be searched for: every real one above −100%, or a refusal."""

from bot.finance.roots.newton import refine
from bot.finance.roots.quotient import annuity_rates
from bot.finance.roots.rates import rates_of
from bot.finance.roots.steps import record_rates

__all__ = ["annuity_rates", "rates_of", "record_rates", "refine"]
