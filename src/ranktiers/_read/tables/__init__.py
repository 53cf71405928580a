"""From text, grids of cells and Python objects to a table with its header."""
