"""The one way to read a table, and the one way to write it."""
