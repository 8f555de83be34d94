"""Problem files, asks, random variants and the bank."""
