"""The public functions: from data to a result, and those that judge results."""
