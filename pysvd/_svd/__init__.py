"""The decompositions of an array in memory."""
