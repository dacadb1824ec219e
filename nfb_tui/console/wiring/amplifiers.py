"""What each amplifier is called, and which of its pins takes which wire."""

from dataclasses import dataclass

_ON_USB = (
    "Safety: this board is joined to the computer by its cable. Use a laptop on its battery, with "
    "no charger or anything else from a wall socket plugged in."
)


@dataclass(frozen=True, kw_only=True)
class Amplifier:
    """One kind of amplifier, as someone who holds it sees it."""

    title: str
    input_pins: tuple[str, ...] = tuple(f"Input {number}" for number in range(1, 17))
    reference_pin: str = "Reference pin"
    ground_pin: str = "Ground pin"
    advice: str = _ON_USB
    behind_ears: bool = False
    """Whether its maker puts the reference and the ground behind the ears, and not on the lobes."""
    usual_sites: str = ""
    """Where the device's own labels put its inputs. Empty if they are only numbers."""
    fixed_site: str | None = None
    """Where a headset's one sensor rests. Such a device has no wires to place."""


AMPLIFIERS = {
    "cyton": Amplifier(
        title="OpenBCI Cyton, with or without Daisy",
        input_pins=tuple(
            f"{board} N{number}P" for board in ("Pin", "Daisy pin") for number in range(1, 9)
        ),
        reference_pin="Pin SRB",
        ground_pin="Pin BIAS",
        usual_sites="Fp1, Fp2, C3, C4, P7, P8, O1, O2; on a Daisy F7, F8, F3, F4, T7, T8, P3, P4",
        advice="Use the bottom row of pins, nearest the board. Set its switch to PC, and the USB "
        "stick's to GPIO6. Safety: run it on its battery, and never charge it while it is worn.",
    ),
    "openeeg": Amplifier(
        title="OpenEEG or Olimex EEG-SMT",
        input_pins=tuple(f"Socket CH{number}+" for number in range(1, 7)),
        reference_pin="Each used CH− socket",
        ground_pin="Socket DRL",
    ),
    "thinkgear": Amplifier(
        title="NeuroSky MindWave headset",
        input_pins=("Sensor arm",),
        reference_pin="Ear clip",
        ground_pin="Ear clip",
        advice="Pair the headset with this computer and switch it on. Its one sensor rests on "
        "bare skin, so every training is done there.",
        fixed_site="Fp1",
    ),
    "chords": Amplifier(
        title="BioAmp EXG Pill on an Arduino with Chords",
        input_pins=tuple(f"IN+ of the Pill on A{number}" for number in range(16)),
        reference_pin="Each Pill's IN−",
        ground_pin="Each Pill's REF",
        behind_ears=True,
    ),
    "five-channel": Amplifier(
        title="Home-built five-channel amplifier",
        input_pins=Amplifier.input_pins[:5],
        usual_sites="F3, F4, C3, C4, EOG",
    ),
    "lines": Amplifier(title="An Arduino that prints numbers"),
}


def amplifier_of(key: str) -> Amplifier:
    """The amplifier with this `device_key`. An unknown one gets general names for its pins."""
    if key.startswith("brainflow:cyton"):
        return AMPLIFIERS["cyton"]
    advice = "Its manual names the pins. Safety: run it on a battery, away from any charger."
    return AMPLIFIERS.get(key) or Amplifier(
        title=key, advice=advice, usual_sites="as the device names them"
    )
