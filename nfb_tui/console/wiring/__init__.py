"""The guide that takes a new amplifier from its box to a checked signal."""
