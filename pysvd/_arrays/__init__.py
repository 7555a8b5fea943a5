"""Checks and arithmetic on NumPy arrays, which need nothing of the core."""
