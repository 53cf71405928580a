"""Each item with a score of its own: Bradley-Terry without tiers, and with a spread that is learnt."""
