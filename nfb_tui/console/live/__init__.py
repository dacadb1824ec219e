"""The screens and widgets of a running session."""
