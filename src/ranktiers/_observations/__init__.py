"""The kinds of `Observations`: how what was seen depends on the scores."""
