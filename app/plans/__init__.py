"""Vessels, the library and plans as typed documents. A plan expands into calculations."""
