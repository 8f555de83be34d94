"""Writing out a class's results: grades.csv, feedback and the report."""
