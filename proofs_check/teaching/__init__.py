"""Lessons, errata and the report."""
