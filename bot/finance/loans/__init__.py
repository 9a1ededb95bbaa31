"""Loans: the schedule, and the questions that it answers."""

from bot.finance.loans.answers import solve_loan
from bot.finance.loans.rows import Row, schedule

__all__ = ["Row", "schedule", "solve_loan"]
