"""A finished drawing as PDF, SVG or PNG."""
