"""The public functions that take data and give a result."""
