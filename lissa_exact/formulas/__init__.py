"""A user's formula becomes trustworthy values."""
