"""`wiring.json`: how each amplifier was last wired."""

from pathlib import PurePath

from pydantic import Field

from nfb_tui.errors import NfbError
from nfb_tui.records.documents import keep_damaged, read_document, write_document
from nfb_tui.records.home import data_home, private_folder
from nfb_tui.records.schema import Document
from nfb_tui.records.summary import Wiring

_FILE = "wiring.json"


class Wirings(Document):
    """The wiring of each device, by its `device_key`."""

    devices: dict[str, Wiring] = Field(default_factory=dict)


def device_key(source: str, device: str | None) -> str | None:
    """What a wiring is remembered under, or None if the source is no known amplifier.

    The port is no part of it, since its name changes with the socket. A bare `lsl` may be any
    stream, so it has no key.
    """
    kind, _, detail = source.partition(":")
    if kind == "serial" and device:
        return PurePath(device.partition(",")[0].strip()).name.casefold()
    if kind == "brainflow" and detail:
        return source.partition(",")[0].casefold()
    return source if kind == "lsl" and detail else None


def remembered_wiring(key: str) -> Wiring | None:
    """A damaged file raises NfbError, since the device's own labels would name wrong sites."""
    try:
        return _read().devices.get(key)
    except NfbError as error:
        # No backup holds this file, so the usual advice for a damaged one is of no use.
        cause = str(error).removesuffix(" Mend it, or restore it from a backup.")
        raise NfbError(f"{cause} Press w at set-up to wire anew, or give --channels.") from None


def remember_wiring(key: str, wiring: Wiring) -> None:
    path = private_folder() / _FILE
    try:
        wirings = _read()
    except NfbError:
        keep_damaged(path)
        wirings = Wirings()
    wirings.devices[key] = wiring
    write_document(path, wirings)


def _read() -> Wirings:
    path = data_home() / _FILE
    return read_document(path, Wirings) if path.exists() else Wirings()
