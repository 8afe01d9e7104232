"""A ship on dry-dock blocks."""
