"""The public names of the rank-revealing factorisations."""

__all__: list[str] = []
