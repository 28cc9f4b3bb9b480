"""Two weeks of lectures: a booklet, problem sheets, their solutions and a notebook."""
