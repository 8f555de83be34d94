"""Views of a truss as drawings, and drawings as PDF, SVG and PNG."""
