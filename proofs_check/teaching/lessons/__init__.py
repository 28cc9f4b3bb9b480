"""A lesson for each claim."""
