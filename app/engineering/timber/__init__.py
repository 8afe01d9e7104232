"""Timber on deck."""
