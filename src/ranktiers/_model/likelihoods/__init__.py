"""Pairwise likelihoods, one to a file.

Each is a *link*: a function of the score difference d that returns the log probabilities of
winning and of losing. Kernels call it by address, so one compiled solver and one compiled
sampler serve every likelihood. Ties and home advantage are laid over it in `outcomes`.
"""
