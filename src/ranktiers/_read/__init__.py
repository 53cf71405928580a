"""`read`: a source becomes a table, a layout finds rows of results in it, and those become `Comparisons`."""
