"""Whether a trainee is learning: their sessions' values, the trend, and outcome scores."""
