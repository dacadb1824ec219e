"""Recognising a file by its content and handing it to its reader."""

import gzip
import zlib
from pathlib import Path

from sources.files.contents import Contents, UnusableError
from sources.files.conversion import build_recording, errors_with_file_name
from sources.files.edf import is_edf, read_edf
from sources.files.text.cyton_sd import is_cyton_sd, read_cyton_sd
from sources.interface import InputOptions, SourceError
from sources.recording import Recording

_AS_THE_FILE_SAYS = InputOptions()
_HEADER_SUFFIXES = {
    ".eeg": ".vhdr",
    ".vmrk": ".vhdr",
    ".dat": ".vhdr",
    ".fdt": ".set",
    ".info": ".easy",
}
_FIF_START = b"\0\0\0\x64\0\0\0\x1f"


def open_recording(path: Path, options: InputOptions = _AS_THE_FILE_SAYS) -> Recording:
    """Open a recording, a session's folder or, given a device, a capture of serial bytes."""
    path = _locate(path)
    if options.device:
        from sources.serial.capture import open_capture

        return open_capture(path, options)
    with errors_with_file_name(path):
        return build_recording(path, _read(path, options), options)


def _locate(path: Path) -> Path:
    """Return the file to read: a session's raw.bdf, a data file's header, or the path itself."""
    if not path.exists() and str(path).startswith("~"):
        path = Path.home() / str(path).lstrip("~/\\")
    if path.is_dir():
        if not (path / "raw.bdf").is_file():
            raise SourceError(f"{path} is a folder with no raw.bdf. Name a recording or a session.")
        return path / "raw.bdf"
    if not path.exists():
        raise SourceError(f"{path} does not exist. Check the path.")
    if not path.is_file():
        raise SourceError(f"{path} is not a file. For a serial port, use --source serial:PORT.")
    header = path.with_suffix(_HEADER_SUFFIXES.get(path.suffix.lower(), path.suffix))
    return header if header.is_file() else path


def _head(path: Path) -> bytes:
    """Return a file's first bytes, unpacked if it is compressed with gzip."""
    with path.open("rb") as file:
        head = file.read(256)
    if head.startswith(b"\x1f\x8b\x08"):
        try:
            with gzip.open(path) as unpacked:
                inner = unpacked.read(256)
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            raise UnusableError(f"is a damaged gzip file ({error}). Copy it again.") from error
        if is_edf(inner) or inner.startswith((b"MATLAB", b"GDF ")):
            raise UnusableError("is compressed with gzip. Unpack it first.")
        return inner
    return head


def _read(path: Path, options: InputOptions) -> Contents:
    """Read a file by its format. Readers are imported late, as their libraries load slowly."""
    head = _head(path)
    suffix = path.suffix.lower()
    if not head:
        raise UnusableError("is empty. Check that the recording was saved.")
    if is_edf(head) or (suffix in (".edf", ".bdf") and head.startswith(b"0       ")):
        return read_edf(path)
    if head.startswith(b"XDF:"):
        from sources.files.xdf import read_xdf

        return read_xdf(path, options)
    is_matlab = head.startswith(b"MATLAB ") or (suffix == ".mat" and b"\0" in head[:4])
    for name, matches in (
        ("FIF", head.startswith(_FIF_START)),
        ("GDF", head.startswith((b"GDF 1.", b"GDF 2."))),
        ("BrainVision", b"Header File" in head[:80] and b"Vision" in head[:80]),
        ("EEGLAB", is_matlab and suffix == ".set"),
    ):
        if matches:
            from sources.files.through_mne import read_through_mne

            return read_through_mne(path, name)
    if is_matlab:
        from sources.files.matlab import read_matlab

        return read_matlab(path, options)
    if is_cyton_sd(path):
        return read_cyton_sd(path)
    from sources.files.text.reading import read_text

    return read_text(path, options)
