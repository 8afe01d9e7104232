"""Lashed cargo units."""
