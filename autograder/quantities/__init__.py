"""Exact numbers, units, formulas, and reading typed values."""
