"""The classic mistakes."""

MISTAKES = ("sign", "unit-scale", "unit-kind")
