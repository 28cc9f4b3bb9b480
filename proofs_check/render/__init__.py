"""Terminal text, Markdown, LaTeX, HTML and pictures."""
