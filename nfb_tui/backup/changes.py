"""What a restore will do. It is worked out in full before anything is written."""

import itertools
import shutil
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from nfb_tui.backup.archive import Archive
from nfb_tui.records.home import data_home, private_folder
from nfb_tui.wording import count, listing

SETTINGS = "Training settings"
_FIRST = ("new trainee", "session")
_STAGING = ".restoring"


@dataclass
class Changes:
    """The steps of a restore. Each is whole or not done, so a second try does what is left."""

    archive: Archive
    steps: list[Callable[[], object]] = field(default_factory=list)
    added: dict[str, Counter[str]] = field(default_factory=dict)
    """How many of each thing come in, by whose they are."""
    remarks: list[str] = field(default_factory=list)
    """Where the two sides differ, and what was done about it."""
    differing_signals: list[Path] = field(default_factory=list)
    """Each `raw.bdf` that stays as it is, though the backup's has other content."""
    size_bytes: int = 0

    def tally(self, whose: str, noun: str, amount: int = 1) -> None:
        if amount:
            self.added.setdefault(whose, Counter())[noun] += amount

    def sentences(self) -> list[str]:
        """A line for each trainee, with sessions first, and then one for the settings."""
        lines = []
        for whose in sorted(self.added, key=lambda one: one == SETTINGS):
            things = sorted(self.added[whose].items(), key=lambda one: one[0] not in _FIRST)
            lines.append(f"{whose}: added {listing(count(n, noun) for noun, n in things)}.")
        return lines

    def add_file(self, name: str, target: Path) -> None:
        """Plan to unpack one file. A damaged one in its place is kept beside it."""

        def step() -> None:
            with _staging() as draft:
                self.archive.extract(name, draft / "file")
                make_parents(target)
                if target.exists():
                    # It is moved and not copied, since a recording may not fit in memory.
                    kept = (f"{target}.damaged{number or ''}" for number in itertools.count())
                    target.rename(next(one for one in map(Path, kept) if not one.exists()))
                (draft / "file").replace(target)

        self.steps.append(step)
        self.size_bytes += self.archive.files[name].file_size

    def add_folder(self, names: Mapping[str, str], target: Path) -> None:
        """Plan to unpack a folder. `names` has each file's path in the backup by that within."""

        def step() -> None:
            with _staging() as draft:
                for within, name in names.items():
                    make_parents(draft / "folder" / within)
                    self.archive.extract(name, draft / "folder" / within)
                make_parents(target)
                (draft / "folder").rename(target)

        self.steps.append(step)
        self.size_bytes += sum(self.archive.files[name].file_size for name in names.values())


def make_parents(path: Path) -> None:
    private_folder(*path.parent.relative_to(data_home()).parts)


@contextmanager
def _staging() -> Iterator[Path]:
    """An empty folder on the data folder's disk, from which a move is all or nothing."""
    # A power cut may have left one.
    shutil.rmtree(data_home() / _STAGING, ignore_errors=True)
    try:
        yield private_folder(_STAGING)
    finally:
        shutil.rmtree(data_home() / _STAGING, ignore_errors=True)
