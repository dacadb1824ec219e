"""The deterministic core: samples and commands in, feedback and rows out.

Nothing here uses a file, a clock, a thread or a process.
"""
