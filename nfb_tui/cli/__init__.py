"""The command line: a thin layer over sessions, records and review."""
