"""Strain energy, least work and stationary potential energy."""
