"""Comparisons, and how they are read."""
