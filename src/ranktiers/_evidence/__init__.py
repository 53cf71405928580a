"""The kinds of `TierEvidence`: what the solver and the sampler fit the tiers to."""
