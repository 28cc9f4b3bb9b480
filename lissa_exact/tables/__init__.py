"""A user's file becomes columns of numbers."""
