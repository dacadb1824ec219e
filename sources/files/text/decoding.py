"""Opening a text file that may be compressed and may be in any common encoding."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, cast

from sources.files import limits
from sources.files.contents import UnusableError, listing

HEAD_BYTES = 400_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
NOT_A_RECORDING = (
    "is in no format that can be read (EDF, BDF, GDF, BrainVision, EEGLAB, FIF, XDF, .mat, or "
    "rows of numbers as text). If it is a capture of a device's bytes, name the device with "
    "--device."
)


@contextmanager
def open_text(path: Path) -> Iterator[tuple[io.TextIOWrapper, list[str]]]:
    """Yield the open text and any warnings. Every kind of line end reads as a line feed."""
    try:
        with ExitStack() as stack:
            binary = _unpack(path, stack)
            head = binary.read(HEAD_BYTES)
            binary.seek(0)
            encoding, warnings = _encoding(head)
            yield stack.enter_context(io.TextIOWrapper(binary, encoding, "replace")), warnings
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise UnusableError(f"is a damaged archive ({error}). Copy it again.") from error


def _unpack(path: Path, stack: ExitStack) -> IO[bytes]:
    file = stack.enter_context(path.open("rb"))
    limits.check_loadable(path.stat().st_size)
    start = file.read(4)
    file.seek(0)
    if start.startswith(b"\x1f\x8b\x08"):
        return cast(IO[bytes], stack.enter_context(gzip.GzipFile(fileobj=file)))
    if start != b"PK\x03\x04":
        return file
    archive = stack.enter_context(zipfile.ZipFile(file))
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        raise UnusableError("is a spreadsheet or document. Save the sheet of samples as CSV.")
    members = [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith((".csv", ".tsv", ".txt"))
        and not re.search(r"(^|/)(\.|readme)", member.filename.lower())
    ]
    if len(members) != 1:
        names = listing(archive.namelist())
        raise UnusableError(f"is an archive of {names}. Unpack it and open one recording.")
    limits.check_loadable(members[0].file_size)
    try:
        return stack.enter_context(archive.open(members[0]))
    except RuntimeError as error:
        raise UnusableError("is locked or packed in an unusual way. Unpack it first.") from error


def _encoding(head: bytes) -> tuple[str, list[str]]:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding, []
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.9 * len(high_bytes):
            return encoding, []
    # A crash can leave a run of zeros at the end of a text file.
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", head.rstrip(b"\0"))) > len(head) / 100:
        raise UnusableError(NOT_A_RECORDING)
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return _code_page(head)
    return "utf-8", []


def _code_page(head: bytes) -> tuple[str, list[str]]:
    encoding = "cp1252"
    # Single accents and micro signs suggest cp1252. A detector needs whole non-Latin words.
    if re.search(rb"[\x80-\xff]{3}", head):
        from charset_normalizer import from_bytes

        wordy = [line for line in head.splitlines() if not line.isascii()]
        best = from_bytes(b"\n".join(wordy[:50])).best()
        encoding = best.encoding if best and not best.encoding.startswith("utf") else encoding
    return encoding, [
        f"is not UTF-8 and is read as {encoding}. If its labels look wrong, pass --channels."
    ]
