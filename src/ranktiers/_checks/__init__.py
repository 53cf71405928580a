"""Choosing between models, checking them, and the yardsticks of the paper."""
