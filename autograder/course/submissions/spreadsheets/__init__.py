"""Answers in a table: typed in, exported by a web form, or handed in by a student."""
