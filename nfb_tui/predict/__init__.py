"""Telling two groups of people apart by phase locking, and saying honestly how well that works."""
