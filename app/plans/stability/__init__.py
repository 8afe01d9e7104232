"""Loading conditions and stability."""
