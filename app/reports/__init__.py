"""Charts, drawings and PDF reports."""
