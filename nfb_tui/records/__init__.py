"""Trainees and session folders: writing, reading, recovery."""
