"""`Ranking` and `Posterior`: labels and words over the summaries, and storage."""
