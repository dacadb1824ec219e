"""Where samples come from. The names here are the supported source interface."""

from sources.interface import Channel, Chunk, InputOptions, Source, SourceError, SourceInfo

__all__ = ["Channel", "Chunk", "InputOptions", "Source", "SourceError", "SourceInfo"]
