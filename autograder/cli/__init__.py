"""Thin commands with late imports."""
