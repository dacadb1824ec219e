"""A quick look for recordings, by name alone."""

import os
from itertools import islice
from pathlib import Path

_SUFFIXES = (
    *(".edf", ".bdf", ".gdf", ".vhdr", ".set", ".fif", ".fif.gz", ".xdf", ".xdfz", ".mat"),
    *(".csv", ".tsv", ".txt", ".easy", ".zip"),
)
_NOT_RECORDINGS = (
    "minutes.csv",
    "feedback.csv",
    "sessions.csv",
    "trials.csv",
    "outcomes.csv",
    "readme.txt",
    "requirements.txt",
    "license.txt",
)
_DEPTH = 2
_MOST_ENTRIES = 5000


def find_recordings(folder: Path, limit: int) -> list[Path]:
    """List likely recordings up to two levels below a folder: the nearest first, then newest."""
    found: list[tuple[int, float, Path]] = []
    folders = [(0, folder)]
    budget = _MOST_ENTRIES
    for depth, place in folders:
        try:
            with os.scandir(place) as listing:
                entries = list(islice(listing, budget))
        except OSError:
            continue
        budget -= len(entries)
        for entry in entries:
            name = entry.name.casefold()
            if name.startswith(".") or name in _NOT_RECORDINGS:
                continue
            try:
                if entry.is_dir() and depth < _DEPTH:
                    folders.append((depth + 1, Path(entry)))
                elif name.endswith(_SUFFIXES) and entry.is_file():
                    found.append((depth, -entry.stat().st_mtime, Path(entry)))
            except OSError:
                continue
        if not budget:
            break
    return [path for *_, path in sorted(found)[:limit]]
