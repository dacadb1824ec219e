"""The numbers of a text recording, which move to a temporary file once they are many."""

import tempfile
import threading
import weakref
from collections.abc import Iterator, Sequence

import numpy as np

from sources.files.contents import Load, UnusableError
from sources.files.timing import Positions
from sources.interface import Samples

_IN_MEMORY_BYTES = 16_000_000
_BLOCK_VALUES = 250_000


class Table:
    """Rows of numbers that are appended while a file is parsed, and read back in stretches."""

    def __init__(self, width: int) -> None:
        self._width = width
        self._count = 0
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 - see below
        # A recording is never closed, so the file lives for as long as the table is in use.
        weakref.finalize(self, self._file.close)
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return self._count

    @property
    def size_bytes(self) -> int:
        return self._count * self._width * 8

    def append(self, rows: Samples) -> None:
        self.write(self._count, rows)

    def write(self, start: int, rows: Samples) -> None:
        try:
            with self._lock:
                self._file.seek(start * self._width * 8)
                self._file.write(rows.astype(float, copy=False).tobytes())
                self._file.flush()
        except OSError as error:
            raise UnusableError(
                f"needs room in the folder for temporary files ({error.strerror}). Free some "
                "space there, or set TMPDIR to another folder."
            ) from error
        self._count = max(self._count, start + len(rows))

    def rows(self, start: int, stop: int) -> Samples:
        """Return whole rows, in an array that cannot be changed."""
        count = max(min(stop, self._count) - start, 0)
        with self._lock:
            self._file.seek(start * self._width * 8)
            stored = self._file.read(count * self._width * 8)
        return np.frombuffer(stored).reshape(count, self._width)

    def blocks(self, start: int = 0, stop: int | None = None) -> Iterator[tuple[int, Samples]]:
        """Yield a stretch of rows in small blocks, each with the number of its first row."""
        stop = self._count if stop is None else stop
        step = max(1, _BLOCK_VALUES // self._width)
        for first in range(start, stop, step):
            yield first, self.rows(first, min(first + step, stop))

    def column(self, place: int) -> Samples:
        values = np.empty(self._count)
        for first, block in self.blocks():
            values[first : first + len(block)] = block[:, place]
        return values

    def extremes(self, places: list[int]) -> tuple[float, float]:
        """Return the lowest and highest value in some columns, counting 0 as one of them."""
        low = high = 0.0
        for _, block in self.blocks():
            low = np.fmin.reduce(block[:, places], axis=None, initial=low)
            high = np.fmax.reduce(block[:, places], axis=None, initial=high)
        return low, high

    def with_values_in(self, places: list[int]) -> "Table":
        """Return a table of the rows that have a value in any of these columns."""
        kept = Table(self._width)
        for _, block in self.blocks():
            kept.append(block[~np.isnan(block[:, places]).all(axis=1)])
        return kept

    def loader(self, places: list[int], positions: Positions) -> Load:
        """Return a `Load` for some columns. `positions` numbers the rows; gaps are NaN."""

        def load(channels: Sequence[int], start: int, stop: int) -> Samples:
            wanted = [places[channel] for channel in channels]
            samples = np.full((stop - start, len(wanted)), np.nan)
            for first, block in self.blocks(*np.searchsorted(positions, [start, stop]).tolist()):
                samples[positions[first : first + len(block)] - start] = block[:, wanted]
            return samples

        return load
