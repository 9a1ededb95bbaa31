"""The time-value registers of a financial calculator."""
