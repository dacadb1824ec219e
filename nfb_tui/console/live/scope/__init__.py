"""The views of the signal."""
