"""Every spelling that the reader knows, as plain tables. To teach it another, add to a table."""
