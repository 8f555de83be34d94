"""Accounts of a whole sheet: one thing done otherwise, and all else right."""
