"""The search for the most probable tiers."""
