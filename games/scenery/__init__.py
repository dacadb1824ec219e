"""Landscapes and their light. `landscapes` and `light` are data and need no pygame."""
