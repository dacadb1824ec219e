"""What runs the engine: from a user's request to a source, a record and the displays."""
