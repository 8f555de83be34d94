"""Which wrong answers only carry an earlier slip forward."""
