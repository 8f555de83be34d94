"""Fonts, and text and maths set in boxes, for the pages and the figures alike."""
