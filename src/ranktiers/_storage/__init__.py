"""The saved format: its schema, its migrations, and the netCDF file."""
