"""Collecting votes: their file, and the pair to ask about next."""
