"""Forms for any input model: what was typed, how it is read, and how it is shown again."""
