"""From groups, covariates or estimates to Gaussian evidence about the scores, from which tiers are drawn."""
