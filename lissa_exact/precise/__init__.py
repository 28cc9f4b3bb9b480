"""Interpolation in ball arithmetic. Callers hold `working_precision`."""
