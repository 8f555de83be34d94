"""The steps a person would write: joints, sections, unit load, energy methods."""
