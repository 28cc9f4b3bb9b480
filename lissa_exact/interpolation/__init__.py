"""The public interpolators, over the float, ball and exact arithmetics."""
