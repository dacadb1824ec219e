"""Reading a backup. The whole file is checked before any of it is used."""

import json
import os
import stat
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import TypeVar
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from nfb_tui.backup.layout import MANIFEST, Manifest, can_be_carried, stays_inside
from nfb_tui.errors import NfbError
from nfb_tui.records.schema import FORMAT_VERSION, Document
from nfb_tui.wording import number

BLOCK_BYTES = 1 << 20
_MOST_FILES = 200_000
# These are read whole. Everything else is streamed.
_DOCUMENTS, _LARGEST_DOCUMENT_BYTES = (".json", ".jsonl", ".toml"), 64_000_000
# Sessions pack to about a third. A file that unpacks to far more would only fill the disk.
_ALWAYS_ALLOWED_BYTES, _MOST_GROWTH = 1_000_000_000, 100
_ENCRYPTED = 0x1
_UNITS = (("GB", 1e9), ("MB", 1e6), ("kB", 1e3))
_ZIP_ERRORS = (BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OverflowError)

D = TypeVar("D", bound=Document)


class BadBackupError(NfbError):
    """A file cannot be used as a backup."""


class Archive:
    """An open backup. `files` has the entry of each file, by its path in the data folder."""

    def __init__(self, path: Path, packed: ZipFile) -> None:
        self.path, self._packed = path, packed
        entries = self._safe_entries()
        # A backup that was unpacked and zipped again has a folder around it.
        manifests = [name for name in entries if PurePosixPath(name).name == MANIFEST]
        if not manifests:
            raise _refusal(path, f"is no nfb backup: it has no {MANIFEST}", _CHOOSE)
        top = min(manifests, key=len).removesuffix(MANIFEST)
        self.files = {MANIFEST: entries[top + MANIFEST]}
        manifest = self.document(MANIFEST, Manifest)
        if manifest is None:
            raise _damage(path, f"{MANIFEST} cannot be read")
        self.manifest, self.files = manifest, {}
        for name, size in manifest.files.items():
            if not can_be_carried(name):
                raise _refusal(path, f"holds {name!r}, which has no place in a backup")
            entry = entries.get(_plain(top + name))
            if entry is None or entry.file_size != size:
                raise _damage(path, f"{name} is {'changed' if entry else 'missing'}")
            self.files[name] = entry
        for one in manifest.settings:
            if one.file not in self.files or not one.file.startswith(f"{one.kind}s/"):
                raise _damage(path, f"{one.file} is missing")

    def _safe_entries(self) -> dict[str, ZipInfo]:
        path, listed = self.path, self._packed.infolist()
        unpacked = sum(entry.file_size for entry in listed)
        if len(listed) > _MOST_FILES:
            raise _refusal(path, f"is too large: it holds over {_MOST_FILES:,} files", _SPLIT)
        if unpacked > max(_ALWAYS_ALLOWED_BYTES, _MOST_GROWTH * path.stat().st_size):
            raise _refusal(path, f"is too large: it would unpack to {size_text(unpacked)}")
        entries: dict[str, ZipInfo] = {}
        keys: set[str] = set()
        for entry in listed:
            name = _plain(entry.orig_filename)
            if not name:  # tar lists the folder that it packs as "./"
                continue
            _require_safe(path, name, entry)
            if not name.endswith("/"):
                # Names that differ only in case are one file on Windows and macOS.
                if name.casefold() in keys:
                    raise _damage(path, f"{name} is in it twice")
                keys.add(name.casefold())
                entries[name] = entry
        for name in entries:
            if any(str(folder) in keys for folder in PurePosixPath(name.casefold()).parents):
                raise _damage(path, f"a folder of {name} is a file too")
        return entries

    def verify(self) -> None:
        """Read every file, which compares it with its checksum."""
        for name in self.files:
            if sum(map(len, self.blocks(name))) != self.files[name].file_size:
                raise _damage(self.path, f"{name} is cut short")

    def blocks(self, name: str) -> Iterator[bytes]:
        try:
            with self._packed.open(self.files[name]) as file:
                while block := file.read(BLOCK_BYTES):
                    yield block
        except (*_ZIP_ERRORS, OSError):
            raise _damage(self.path, f"{name} cannot be read") from None

    def read(self, name: str) -> bytes:
        return b"".join(self.blocks(name))

    def document(self, name: str, model: type[D]) -> D | None:
        """None if it is missing, or was damaged before the backup was made."""
        try:
            content = json.loads(self.read(name)) if name in self.files else None
            version = content.get("format_version") if isinstance(content, dict) else None
            if isinstance(version, int) and version > FORMAT_VERSION:
                raise _refusal(self.path, "comes from a newer nfb", "Upgrade nfb to restore it.")
            return model.model_validate(content)
        except (ValueError, RecursionError):
            return None

    def extract(self, name: str, target: Path) -> None:
        with target.open("wb") as file:
            file.writelines(self.blocks(name))
            file.flush()
            os.fsync(file.fileno())


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    """Open and check a backup, or raise BadBackupError."""
    if path.is_dir():
        raise _refusal(path, "is a folder", "Give the .zip file, or zip an unpacked backup again.")
    if not path.is_file():
        raise BadBackupError(f"There is no file {path}. {_CHOOSE}")
    with path.open("rb") as file:
        try:
            packed = ZipFile(file)
        except (*_ZIP_ERRORS, OSError):
            file.seek(0)
            if file.read(2) == b"PK":
                raise _damage(path, "it is cut short, or its list of files is broken") from None
            raise _refusal(path, "is no nfb backup: it is not a zip file", _CHOOSE) from None
        with packed:
            archive = Archive(path, packed)
            archive.verify()
            yield archive


def size_text(size_bytes: int) -> str:
    unit, factor = next((one for one in _UNITS if size_bytes >= one[1]), _UNITS[-1])
    return f"{number(size_bytes / factor, 2)} {unit}"


_CHOOSE = "Choose a file that `nfb backup` wrote."
_SPLIT = "Make a backup of each trainee instead."
_AGAIN = "Copy the file again, or ask for a new backup."


def _require_safe(path: Path, name: str, entry: ZipInfo) -> None:
    if not stays_inside(name.removesuffix("/")):
        raise _refusal(path, f"holds {name!r}, a path that leads outside its folder")
    if stat.S_IFMT(entry.external_attr >> 16) not in (0, stat.S_IFREG, stat.S_IFDIR):
        raise _refusal(path, f"holds {name!r}, which is a link and no ordinary file")
    if entry.flag_bits & _ENCRYPTED:
        raise _refusal(path, "has a password", "Unpack it, and zip it again without one.")
    if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise _refusal(path, "is packed in a way that nfb does not use")
    if name.endswith(_DOCUMENTS) and entry.file_size > _LARGEST_DOCUMENT_BYTES:
        raise _refusal(path, f"is too large: {name} has {size_text(entry.file_size)}")


def _plain(name: str) -> str:
    """A name as other systems' zip programs may have respelled it."""
    return unicodedata.normalize("NFC", name.replace("\\", "/")).removeprefix("./")


def _refusal(path: Path, problem: str, fix: str = "Ask for a new backup.") -> BadBackupError:
    return BadBackupError(f"{path} {problem}. {fix}")


def _damage(path: Path, problem: str) -> BadBackupError:
    return _refusal(path, f"is damaged: {problem}", _AGAIN)
