"""The one reader of recordings, whatever their format."""

from sources.files.contents import STORED_EPOCH
from sources.files.finding import find_recordings
from sources.files.opening import open_recording

__all__ = ["STORED_EPOCH", "find_recordings", "open_recording"]
