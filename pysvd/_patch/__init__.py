"""pysvd in the place of SciPy's and NumPy's SVD."""
