"""Fitting a truss onto the page, and finding room for its labels."""
