"""Fitting a wiring to the sites that a session trains."""

from collections.abc import Sequence
from dataclasses import dataclass

from nfb_tui.console.wiring.amplifiers import Amplifier
from nfb_tui.console.wiring.places import EYE
from nfb_tui.records.summary import Wiring
from profiles.protocol import Protocol
from sources import Channel, SourceInfo
from sources.naming import UNUSED, name_inputs
from sources.signals import electrodes_named, find_sites


@dataclass(frozen=True)
class Need:
    """What a session would train: a protocol, at the user's site if they chose one."""

    protocol: Protocol
    asked: str | None = None

    @property
    def electrodes(self) -> tuple[str, ...]:
        """A site given by its position names no electrode, and the protocol's stand in."""
        return electrodes_named(self.asked) or electrodes_named(self.protocol.site) or ("Cz",)

    def is_met_by(self, inputs: Sequence[str]) -> bool:
        """A device's own labels are unknown until it is open, and the session asks then."""
        site = self.asked or self.protocol.site
        if not inputs or not site:
            return True
        info = SourceInfo(kind="", name="", channels=_channels(inputs), sampling_rate_hz=0)
        return bool(find_sites(info, site, self.protocol.signal_count))

    def stand_in(self, inputs: Sequence[str]) -> str | None:
        """The wired sites, if they are not the needed ones but just as many as the signals."""
        wired = [channel.label for channel in _channels(inputs) if channel.kind == "eeg"]
        fits = len(wired) == self.protocol.signal_count and not self.is_met_by(inputs)
        return ",".join(wired) if fits else None


def propose(amplifier: Amplifier, need: Need, known: Wiring | None) -> Wiring:
    """The remembered wiring, with as few electrodes moved or added as the session needs."""
    if amplifier.fixed_site:
        ear = "left earlobe"
        return Wiring(inputs=[amplifier.fixed_site], reference=ear, ground=ear)
    place = "bone behind the {} ear" if amplifier.behind_ears else "{} earlobe"
    inputs = list(known.inputs) if known else []
    if not (known and need.is_met_by(inputs)):
        kept = (*need.electrodes, EYE, UNUSED)
        movable = [index for index, site in enumerate(inputs) if site not in kept]
        for site in need.electrodes:
            if site not in inputs:
                index = movable.pop(0) if movable else len(inputs)
                inputs[index : index + 1] = [site]
    return Wiring(
        inputs=inputs[: len(amplifier.input_pins)],
        reference=(known and known.reference) or place.format("left"),
        ground=(known and known.ground) or place.format("right"),
    )


def _channels(inputs: Sequence[str]) -> tuple[Channel, ...]:
    return name_inputs([Channel("")] * len(inputs), inputs) or ()
