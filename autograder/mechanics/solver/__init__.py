"""The steps of a solve: the equations, the released truss, and exact or numerical work."""
