"""Choose the nodes that meet a tolerance. Errors are observed here, and proved in `bounds`."""
