from pathlib import Path
from typing import Annotated

import typer

from nfb_tui.cli.options import Channels, Rate, Unit, input_options, warn
from nfb_tui.errors import NfbError


def command(
    device: Annotated[
        str,
        typer.Argument(
            metavar="DEVICE",
            help="cyton, openeeg, thinkgear, chords, five-channel, lines, a frame description in "
            "TOML, or lsl.",
        ),
    ],
    source: Annotated[
        str, typer.Option("--source", metavar="sim|replay:PATH", help="What to play.")
    ] = "sim",
    link: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH", help="Also make this link to the port: a path that survives a restart."
        ),
    ] = None,
    name: Annotated[
        str, typer.Option("--name", metavar="NAME", help="The LSL stream's name.")
    ] = "nfb-emulator",
    model: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="daisy, p2, p3, dongle, or a Chords board such as UNO-R4."
        ),
    ] = None,
    channel_count: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=256, help="Where the device has a choice.")
    ] = None,
    duration: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Stop after sending this much signal.")
    ] = None,
    rate: Rate = None,
    unit: Unit = None,
    channels: Channels = None,
    captured_from: Annotated[
        str | None,
        typer.Option(
            "--device", metavar="NAME|FILE", help="If the recording is a capture: whose bytes."
        ),
    ] = None,
) -> None:
    """Pretend to be an amplifier, to try nfb without hardware.

    Plays the simulator or a recording on a pseudo-terminal and prints its path, or plays it as
    an LSL stream. Ctrl+C stops it.
    """
    import math
    import signal
    import threading

    from sources.emulators import SerialEmulator, play
    from sources.emulators.wiring import set_up

    if duration is not None and not duration > 0:
        raise NfbError(f"--duration {duration:g} is no length of time. Give seconds above 0.")
    stop = threading.Event()
    emulation = set_up(
        device,
        source,
        input_options(rate, unit, channels, captured_from),
        channel_count=channel_count,
        model=model,
        link=link,
        name=name,
    )
    with emulation.emulator as emulator:
        for ending in {"SIGINT", "SIGTERM", "SIGHUP"} & set(signal.Signals.__members__):
            signal.signal(signal.Signals[ending], lambda *_: stop.set())
        print(emulator.address, flush=True)
        use = emulator.address
        if isinstance(emulator, SerialEmulator):
            use = f"serial:{link or emulator.address} --device {device}{emulator.firmware.settings}"
        warn(f"playing {emulation.description}. Connect with --source {use}")
        play(emulator, emulation.supply, duration_s=duration or math.inf, stop=stop)
