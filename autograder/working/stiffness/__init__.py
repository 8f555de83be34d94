"""The direct stiffness method, as a book sets it out."""
