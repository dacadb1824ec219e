"""From signals to band powers and measures, and bands that move while a session runs."""
