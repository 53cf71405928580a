"""Priors and likelihoods: each formula once."""
