"""Lessons and verdicts for the terminal, Markdown, LaTeX and the report."""
