"""pysvd beside LAPACK, on one matrix."""
