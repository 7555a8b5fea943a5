"""The public names of what is built on the SVD."""

__all__: list[str] = []
