"""The class report, and the figures in it."""
