"""Decoding the pictures and sound of a video file at any requested time."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from games.feedback import GameError

if TYPE_CHECKING:
    import av
    from av.container import InputContainer

_SEEK_BEYOND_S = 1.0


def _open(path: str) -> InputContainer:
    file = Path(os.path.expanduser(path))
    if not file.is_file():
        raise GameError(
            f"There is no video at {path}. Check the path, or give none for the nature scene."
        )
    try:
        import av
    except ImportError:
        fix = 'pip install ".[video]" in the project\'s folder'
        raise GameError(f"Playing a video needs the video extra: {fix}.") from None
    # Before version 19, av refuses a file whose tags are not UTF-8 unless told to ignore them.
    # From then on it has no such argument.
    is_old = int(av.__version__.partition(".")[0]) < 19
    options: dict[str, Any] = {"metadata_errors": "ignore"} if is_old else {}
    try:
        container: InputContainer = av.open(str(file.resolve()), mode="r", **options)
    except (av.FFmpegError, OSError) as error:
        raise _unplayable(path, error.strerror or str(error)) from error
    return container


def _unplayable(path: str, cause: str) -> GameError:
    return GameError(f"{path} cannot be played ({cause}). Choose a video such as MP4, MKV or WebM.")


def _frames(file: InputContainer, stream: Any, from_s: float | None) -> Iterator[tuple[float, Any]]:
    """Yield (time, frame) from the last key frame before `from_s`, skipping damaged packets."""
    import av

    start = file.start_time or 0
    time_s = from_s or 0.0
    try:
        if from_s is not None:
            file.seek(start + round(from_s * av.time_base))
        for packet in file.demux(stream):
            try:
                frames = packet.decode()
            except av.FFmpegError:
                continue
            for frame in frames:
                time_s = time_s + 0.04 if frame.time is None else frame.time - start / av.time_base
                yield time_s, frame
    except av.FFmpegError:
        return


class Video:
    """The picture stream of a video file."""

    def __init__(self, path: str) -> None:
        self._file = _open(path)
        from av.video.reformatter import VideoReformatter

        first = None
        if self._file.streams.video:
            self._stream = self._file.streams.best("video") or self._file.streams.video[0]
            self._stream.codec_context.thread_type = "AUTO"
            self._coming = _frames(self._file, self._stream, None)
            first = next(self._coming, None)
        if first is None:
            self.close()
            raise _unplayable(path, "it holds no picture")
        self._shown_s, self._frame = first
        self._next = next(self._coming, None)
        self._asked_s = 0.0
        self._reformatter = VideoReformatter()
        self.quarter_turns = round(getattr(self._frame, "rotation", 0) / 90) % 4
        """How far to turn the picture anticlockwise. Phones store this in the file."""
        stretch = float(getattr(self._stream, "sample_aspect_ratio", None) or 1)
        self.aspect = (
            (self._frame.width * stretch / self._frame.height) ** (-1) ** self.quarter_turns
        )

    def frame_at(self, time_s: float) -> av.VideoFrame | None:
        """Return the frame that is shown at this time, or None after the film's end."""
        if not self._asked_s <= time_s <= self._asked_s + _SEEK_BEYOND_S:
            self._coming = _frames(self._file, self._stream, time_s)
            self._shown_s, self._frame = next(self._coming, (0.0, self._frame))
            self._next = next(self._coming, None)
        self._asked_s = time_s
        while self._next and self._next[0] <= time_s:
            (self._shown_s, self._frame), self._next = self._next, next(self._coming, None)
        frame: av.VideoFrame = self._frame
        return None if self._next is None and time_s > self._shown_s + 0.1 else frame

    def as_bgra(self, frame: av.VideoFrame, width: int, height: int) -> av.video.plane.VideoPlane:
        scaled = self._reformatter.reformat(
            frame, width, height, "bgra", interpolation="FAST_BILINEAR"
        )
        return scaled.planes[0]

    def close(self) -> None:
        self._file.close()


class Audio:
    """The sound of a video file as 16-bit stereo. Stretches without sound read as silence."""

    def __init__(self, path: str, rate_hz: int) -> None:
        self._file = _open(path)
        self._rate_hz = rate_hz
        self._blocks: Iterator[tuple[int, NDArray[np.int16]]] = iter(())
        self._block: tuple[int, NDArray[np.int16]] | None = None
        self._position = -1

    def read(self, start: int, count: int) -> NDArray[np.int16]:
        """Return `count` stereo samples, beginning with sample number `start`."""
        if start != self._position and self._file.streams.audio:
            self._blocks = self._decode(max(0.0, start / self._rate_hz - 0.2))
            self._block = next(self._blocks, None)
        self._position = end = start + count
        sound = np.zeros((count, 2), dtype=np.int16)
        while self._block and self._block[0] < end:
            at, block = self._block
            first, last = max(at, start), min(at + len(block), end)
            if first < last:
                sound[first - start : last - start] = block[first - at : last - at]
            if at + len(block) > end:
                break
            self._block = next(self._blocks, None)
        return sound

    def close(self) -> None:
        self._file.close()

    def _decode(self, from_s: float) -> Iterator[tuple[int, NDArray[np.int16]]]:
        import av

        layout, at = None, -self._rate_hz
        for time_s, frame in _frames(self._file, self._file.streams.audio[0], from_s):
            if layout != (layout := (frame.layout.name, frame.sample_rate, frame.format.name)):
                resampler = av.AudioResampler("s16", "stereo", self._rate_hz)
            # Blocks are laid end to end, since time stamps are rounded, unless there is a gap.
            if abs(time_s * self._rate_hz - at) > 0.05 * self._rate_hz:
                at = round(time_s * self._rate_hz)
            for converted in resampler.resample(frame):
                block = converted.to_ndarray().astype(np.int16).reshape(-1, 2)
                yield at, block
                at += len(block)
