"""Naming the mistake behind a wrong answer."""
