"""The statement of a problem: its structure, its data, and what is asked."""
