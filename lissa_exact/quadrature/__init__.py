"""The rule of Theorem 5 for a formula, beside the weighted integral that it approximates."""
