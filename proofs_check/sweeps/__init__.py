"""Run one computation over many pairs (n, p), into a file that any later run can finish."""
