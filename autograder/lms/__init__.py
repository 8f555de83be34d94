"""Moodle, Canvas, Gradescope and gradebook formats."""
