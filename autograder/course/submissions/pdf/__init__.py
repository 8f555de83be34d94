"""A handout as it comes back: what its form holds, what its pages show, and whether they agree."""
