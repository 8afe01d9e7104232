"""Bulk cargo."""
