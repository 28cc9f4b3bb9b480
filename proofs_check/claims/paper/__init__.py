"""One module for each claim. docs/claims.md says why each computation proves what it does."""
