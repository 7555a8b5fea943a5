#! The signatures of the rank-revealing factorisations.
