"""What the keys for bands, units and typed thresholds do."""

import math
import re

from textual import work
from textual.screen import Screen

from nfb_tui.console.dialogs import Ask
from nfb_tui.console.live.client import LiveClient
from nfb_tui.console.live.controls.captions import edges_text
from nfb_tui.console.live.dashboard import Dashboard
from nfb_tui.console.preferences import save_preferences
from nfb_tui.console.user_input import ask_number, showing_errors
from nfb_tui.dsp.arrays import Band
from nfb_tui.engine import commands
from nfb_tui.engine.status import Gauge
from nfb_tui.errors import NfbError
from nfb_tui.session.ipc import messages

_BAND_ACTIONS = ("move_band", "type_band", "select_band", "save_protocol", "undo", "switch_unit")
_NUMBER = r"(\d+(?:[.,]\d*)?|\.\d+)"
_EDGES = re.compile(rf"\s*{_NUMBER}(?:\s*(?:[-–−;]|to)\s*|,?\s+){_NUMBER}\s*(?:hz)?\s*", re.I)


class ControlActions(Screen[None]):
    """The part of the live screen that changes bands, and takes values in the operator's units."""

    _client: LiveClient
    _dashboard: Dashboard

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "view":
            return parameters[0] in self._dashboard.scope.offered
        # In a baseline the keys stay, so that the engine can say why a band does not move.
        return action not in _BAND_ACTIONS or self._client.snapshot is not None

    def _label(self, gauge: Gauge) -> str:
        captions = self._dashboard.captions
        return captions.gauge_label(gauge) if captions else gauge.label

    def action_select_band(self, places: int) -> None:
        dashboard, line = self._dashboard, self._dashboard.band_line
        line.step(places)
        dashboard.gauges.select_row_of(line.selected)
        dashboard.update(force=True)
        # The game hides the band's line.
        if self.has_class("-playing") and dashboard.captions:
            self.app.clear_notifications()
            self.notify(f"Band {line.text(dashboard.captions)}", markup=False, timeout=2)

    def action_move_band(self, low_hz: float, high_hz: float) -> None:
        if band := self._dashboard.band_line.selected:
            self._client.send(commands.MoveBand(band, low_hz, high_hz))

    @work
    async def action_type_band(self) -> None:
        captions, line = self._dashboard.captions, self._dashboard.band_line
        if not (captions and (band := line.selected)):
            return
        offered = edges_text(line.edges[band])
        question = Ask(f"The edges of {captions.protocol.label(band)} in Hz:", offered)
        text = await self.app.push_screen_wait(question)
        if text and text != offered:
            with showing_errors(self):
                self._client.send(commands.SetBand(band, *parse_edges(text)))

    @work
    async def action_type(self) -> None:
        captions, gauge = self._dashboard.captions, self._dashboard.gauges.selected
        if not (captions and gauge):
            return
        measure = captions.measures.get(gauge.name)
        least, most = captions.possible(measure)
        if unit := captions.unit(measure):
            how = f" in {unit}{' (RMS)' if captions.amplitude and measure else ''}"
        else:
            how = f", from {least:g} to {most:g}" if math.isfinite(most) else ""
        prompt = f"The threshold of {self._label(gauge)}{how}:"
        typed = await ask_number(self, prompt, captions.shown(measure, gauge.threshold))
        if typed is None:
            return
        with showing_errors(self):
            # The engine would quote the square of an amplitude.
            if unit and typed <= 0:
                raise NfbError(f"{self._label(gauge)} needs a number above 0, not {typed:g}.")
            self._client.send(commands.SetThreshold(gauge.name, captions.meant(measure, typed)))

    def action_switch_unit(self) -> None:
        if not (captions := self._dashboard.captions):
            return
        captions.amplitude = not captions.amplitude
        save_preferences(amplitude=captions.amplitude)
        unit = captions.voltage_unit
        self.app.clear_notifications()
        self.notify(
            f"Bands are shown as RMS amplitude in {unit}. Ratios are still those of powers."
            if captions.amplitude
            else f"Bands are shown as power in {unit}².",
            timeout=3,
        )
        self._dashboard.update(force=True)

    @work
    async def action_save_protocol(self) -> None:
        question = Ask("Save the bands as they are now, as a protocol called:")
        if title := await self.app.push_screen_wait(question):
            self._client.send(messages.SaveProtocol(title))


def parse_edges(text: str) -> Band:
    """Read a band such as `12-15`, `11,5 to 14 Hz` or `12 15`."""
    if not (found := _EDGES.fullmatch(text)):
        raise NfbError(f"Not changed: {text!r} is no band. Write it like 12-15 or 11.5-14.")
    low_hz, high_hz = (float(edge.replace(",", ".")) for edge in found.groups())
    if low_hz >= high_hz:
        raise NfbError(
            f"Not changed: {text!r} is no band. Give the lower edge first, then the upper."
        )
    return low_hz, high_hz
