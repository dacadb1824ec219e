"""Each module is one command, and imports anything slow inside its function."""
