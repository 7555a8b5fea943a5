"""The way to the compiled core and back. Nothing outside this package uses `_core`."""
