"""Reading a matrix from a file, for the command."""
