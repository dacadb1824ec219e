"""When the guide opens, and the way through its three steps."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from textual.app import App

from nfb_tui.console.wiring.amplifiers import amplifier_of
from nfb_tui.console.wiring.check_screen import CheckScreen
from nfb_tui.console.wiring.device_screen import DeviceScreen
from nfb_tui.console.wiring.proposal import Need, propose
from nfb_tui.console.wiring.wires_screen import WiresScreen
from nfb_tui.errors import NfbError
from nfb_tui.records.summary import Wiring
from nfb_tui.records.wiring import device_key, remember_wiring, remembered_wiring
from nfb_tui.session.request import SessionRequest
from profiles.protocol import Protocol
from sources import InputOptions


def needs_guide(request: SessionRequest, protocol: Protocol) -> bool:
    """Whether a serial amplifier's wiring is unknown, or lacks the sites that are to be trained."""
    if not request.source.startswith("serial:"):
        return False
    key = device_key(request.source, request.options.device)
    if key is None:
        return True
    wiring = _starting_point(request, key)
    return wiring is None or not Need(protocol, request.site).is_met_by(wiring.inputs)


async def run_guide(
    app: App[Any], request: SessionRequest, protocol: Protocol, *, starts_session: bool
) -> SessionRequest | None:
    """Remember the wiring, and return the request to go on with. None if the user leaves.

    It must be called from a worker. The port is free again when it returns.
    """
    need = Need(protocol, request.site)
    asks_device = not (starts_session and device_key(request.source, request.options.device))
    while True:
        if asks_device:
            found = await app.push_screen_wait(DeviceScreen(request.source, request.options.device))
            if found is None:
                return None
            request = _with_device(request, found.spec, found.device)
        key = device_key(request.source, request.options.device) or ""
        then = "start the session" if starts_session else "go back to the set-up"
        if wiring := await _wire_and_check(app, request, key, need, then):
            remember_wiring(key, wiring)
            site = need.stand_in(wiring.inputs) or request.site
            return replace(request, options=replace(request.options, labels=None), site=site)
        asks_device = True


async def _wire_and_check(
    app: App[Any], request: SessionRequest, key: str, need: Need, then: str
) -> Wiring | None:
    amplifier, known = amplifier_of(key), _starting_point(request, key)
    if known is None and not request.source.startswith("serial:"):
        # A stream may come from a headset whose sites cannot be moved.
        known = Wiring()
    wiring: Wiring | None = propose(amplifier, need, known)
    while wiring and (wiring := await app.push_screen_wait(WiresScreen(amplifier, need, wiring))):
        options = replace(request.options, labels=tuple(wiring.inputs) or None)
        if await app.push_screen_wait(CheckScreen(request.source, options, then)):
            return wiring
    return None


def _with_device(request: SessionRequest, source: str, device: str | None) -> SessionRequest:
    """Another device's rate, unit, labels and eye channel would falsify this one."""
    if device_key(source, device) == device_key(request.source, request.options.device):
        return replace(request, source=source, options=replace(request.options, device=device))
    return replace(request, source=source, options=InputOptions(device=device), eog=None)


def _starting_point(request: SessionRequest, key: str) -> Wiring | None:
    """The remembered wiring, with any labels that the user has typed."""
    known = None
    # The guide is how a damaged file gets replaced.
    with suppress(NfbError):
        known = remembered_wiring(key)
    if labels := request.options.labels:
        return (known or Wiring()).model_copy(update={"inputs": list(labels)})
    return known
