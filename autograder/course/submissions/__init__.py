"""Answers as they are handed in: tables, form exports, filled handouts and zips of them."""
