"""Each module spells the blocks of a document in one format."""
