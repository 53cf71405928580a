"""Scores that change with time: a Gaussian filter gives a `Summary` for any date."""
