"""The command line: a thin face over sessions, records and review."""
