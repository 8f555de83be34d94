"""Figures, maths layout, and PDF, HTML and terminal output from one document model."""
