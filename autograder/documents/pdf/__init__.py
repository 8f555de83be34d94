"""Documents as PDF files: layout, pagination, embedded fonts and form fields."""
