"""Setting up a session."""
