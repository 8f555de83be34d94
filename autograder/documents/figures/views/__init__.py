"""One module for each thing that a figure can show."""
