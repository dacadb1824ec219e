"""Recognising a file by its content and handing it to its reader."""

from importlib import import_module
from pathlib import Path

from sources.files.contents import UnusableError
from sources.files.edf import is_edf, read_edf
from sources.files.settling import naming, settle
from sources.interface import InputOptions
from sources.recording import Recording

_AS_THE_FILE_SAYS = InputOptions()


def open_recording(path: Path, options: InputOptions = _AS_THE_FILE_SAYS) -> Recording:
    """Open a recording, a session's folder or, given a device, a capture of serial bytes."""
    if path.is_dir():
        path = path / "raw.bdf"
    if options.device:
        found: Recording = import_module("sources.serial.capture").open_capture(path, options)
        return found
    with naming(path):
        if not path.is_file():
            raise UnusableError("does not exist.")
        with path.open("rb") as file:
            if not is_edf(file.read(256)):
                raise UnusableError("is in no format that can be read.")
        return settle(path, read_edf(path, options), options)
