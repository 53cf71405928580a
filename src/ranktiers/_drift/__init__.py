"""Scores that change with time: a Gaussian filter gives a `GaussianFit` for any date."""
