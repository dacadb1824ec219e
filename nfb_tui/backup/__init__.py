"""Backups: trainees in one zip file, and merging such a file into a data folder."""
