"""The SVD of Dask arrays. Imported only when such an array is passed."""
