"""Numbers in, results out. No database, web or file access."""
