"""Recordings saved as rows of text, and the CSV dialect that typed tables share with them."""
