"""Roster, submissions, the record and batch runs."""
