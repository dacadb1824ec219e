"""What a format's reader finds in a file, before the user's options are applied."""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from sources.interface import MICROVOLTS_PER_UNIT, ChannelKind, Samples
from sources.recording import Annotation

Load = Callable[[Sequence[int], int, int], Samples]

STORED_EPOCH = "stored epoch"
"""The text of the annotations that mark the epochs of a file that was saved in epochs."""

EPOCHS_JOINED = "epochs, which are read end to end."

MICROVOLTS = MICROVOLTS_PER_UNIT
_UNIT_SPELLINGS = {
    "nV": r"nv|nano ?volts?",
    # The micro sign often arrives mangled by a wrong code page.
    "uV": r"(u|mu|[^\x00-\x7f]{1,3}|\?)v|mi[ck]ro ?v(olts?)?",
    "mV": r"mv|milli ?volts?",
    "V": r"v|volts?",
    "counts": r"counts?|adc|adu|lsb|a\.?u\.?",
}


class UnusableError(Exception):
    """A file is refused. The message is worded to follow the file's name."""


@dataclass(frozen=True)
class Signal:
    """One channel as a file describes it."""

    label: str
    unit: str | None = None
    """A key of MICROVOLTS, or None where the file does not say."""
    kind: ChannelKind | None = None
    """If this is None, the label decides the kind."""
    rails: tuple[float, float] | None = None
    """The values at which the amplifier saturates, in the file's own unit."""


@dataclass(frozen=True, kw_only=True)
class Contents:
    """The signals, rate and samples that a reader found in a file."""

    format: str
    signals: Sequence[Signal]
    rate_hz: float | None
    sample_count: int
    load: Load
    """This returns a new array of values in the file's own unit."""
    annotations: Sequence[Annotation] = ()
    warnings: Sequence[str] = ()
    started: datetime | None = None


def unit_from_text(text: str) -> str | None:
    """Return the key of MICROVOLTS that a unit's spelling means, or None."""
    spelled = text.strip().casefold()
    return next((u for u, form in _UNIT_SPELLINGS.items() if re.fullmatch(form, spelled)), None)


def load_from(matrix: Samples, positions: NDArray[np.int64] | None = None) -> Load:
    """Return a `Load` for rows in memory. `positions` numbers them; skipped samples are NaN."""

    def load(channels: Sequence[int], start: int, stop: int) -> Samples:
        if positions is None:
            return matrix[start:stop, list(channels)].astype(float)
        first, last = np.searchsorted(positions, [start, stop])
        samples = np.full((stop - start, len(channels)), np.nan)
        samples[positions[first:last] - start] = matrix[first:last, list(channels)]
        return samples

    return load


@contextmanager
def library_errors(format_name: str) -> Iterator[None]:
    """Turn the many exceptions that a library raises for a damaged file into UnusableError."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (UnusableError, PermissionError):
        raise
    except FileNotFoundError as error:
        raise UnusableError(
            f"needs another file that is missing ({error.filename or error}). Keep the files of "
            "one recording together, under their original names."
        ) from error
    except Exception as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise UnusableError(
            f"cannot be read as {format_name} ({cause}). Export or copy it again."
        ) from error


def stored_epochs(count: int, length: int, rate_hz: float) -> list[Annotation]:
    """Return an annotation for each of `count` consecutive epochs of `length` samples."""
    return [Annotation(n * length / rate_hz, length / rate_hz, STORED_EPOCH) for n in range(count)]


def listing(names: Sequence[str], most: int = 8) -> str:
    """Join names with commas, and only count those after the first `most`."""
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
