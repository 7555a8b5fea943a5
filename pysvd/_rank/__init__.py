"""The rank-revealing factorisations."""
