"""What columns are called and what their cells mean, for all the layouts."""
