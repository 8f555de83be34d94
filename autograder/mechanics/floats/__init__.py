"""A truss in plain floats, quick to solve again. Marking and the fairness checks share it."""
