class ProfileError(Exception):
    """A protocol, profile or plan cannot be used. The message names the file, key and fix."""
