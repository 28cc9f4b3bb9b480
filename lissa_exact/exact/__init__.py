"""Exact arithmetic in the fields Q(cos(π/M))."""
