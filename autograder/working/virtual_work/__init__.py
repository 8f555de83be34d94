"""Movements by a unit load, or by Castigliano's and Crotti–Engesser's theorems."""
