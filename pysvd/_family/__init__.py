"""The functions of SciPy and NumPy that are built on the SVD."""
