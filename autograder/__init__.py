"""A truss problem for each student: solved exactly, marked fairly, printed as a worked solution."""
