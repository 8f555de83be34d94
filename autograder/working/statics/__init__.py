"""Reactions, the method of joints and the method of sections."""
