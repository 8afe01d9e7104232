"""Plimsoll checks ship load plans."""

__version__ = "1.0.0"
