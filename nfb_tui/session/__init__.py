"""The engine, the schedule of phases, and the processes that run them."""
