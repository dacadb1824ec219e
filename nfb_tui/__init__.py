"""A neurofeedback trainer for a home lab."""
