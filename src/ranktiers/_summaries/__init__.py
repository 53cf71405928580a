"""Plain functions from arrays of draws to arrays of findings."""
