"""One problem file, and the variant of it that each student gets."""
