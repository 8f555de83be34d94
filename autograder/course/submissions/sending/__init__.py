"""Who sent each submission, and when."""
