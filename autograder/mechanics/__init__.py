"""The truss, and its solution."""
