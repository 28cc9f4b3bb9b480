"""Formulas and sample files, checked once at the door."""
