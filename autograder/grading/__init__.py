"""Tolerance, follow-through and diagnosis, as pure functions."""
