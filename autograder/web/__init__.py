"""The doors that a browser opens: the instructor's app, and the students' pages."""
