"""The pipes and messages between the console's, the engine's and the game's processes."""
