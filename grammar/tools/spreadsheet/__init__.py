"""Spreadsheet formulas: one financial function, with arithmetic in its arguments."""
