"""A truss's data as a sheet gives it: cross-sections, loads, and joints placed by angles."""
