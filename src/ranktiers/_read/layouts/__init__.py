"""From a table to rows of results. Each layout is one file."""
