"""`read`, one way: source, table, layout, rows, `Comparisons`."""
