"""Widgets that are not tied to one screen."""
