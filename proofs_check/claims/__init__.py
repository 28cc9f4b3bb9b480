"""The statements of the paper as checks and lessons, and the tools that they share."""
