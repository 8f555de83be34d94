"""From what is in the record to marks, grades and the report."""
