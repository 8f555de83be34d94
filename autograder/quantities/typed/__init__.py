"""Answers as students type them. The text is parsed by a small grammar, and never run."""
