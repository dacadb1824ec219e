"""Protocols, difficulty profiles and plans as TOML, with their loader."""

from profiles.errors import ProfileError

__all__ = ["ProfileError"]
