"""Recordings saved as rows of text."""
