from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nfb_tui.cli.options import Channels, Device, Json, Rate, Unit, input_options, warn
from nfb_tui.errors import NfbError

if TYPE_CHECKING:
    from nfb_tui.doctor import SourceHealth

_TOPIC_WIDTH = 13
_DURATIONS_S = (2, 600)


def command(
    source: Annotated[
        str | None,
        typer.Option(
            "--source",
            metavar="SOURCE",
            help="Also listen to this source, and measure its rate, losses and mains hum.",
        ),
    ] = None,
    duration: Annotated[
        float, typer.Option(metavar="SECONDS", help="How long to listen to the source.")
    ] = 5.0,
    lsl: Annotated[bool, typer.Option("--lsl", help="Search the network for LSL streams.")] = False,
    device: Device = None,
    rate: Rate = None,
    unit: Unit = None,
    channels: Channels = None,
    as_json: Json = False,
) -> None:
    """Check that this computer, and an amplifier, are ready for a session.

    Reports versions, display, sound, liblsl and serial ports.
    """
    import json

    from nfb_tui.doctor import check_source, describe_system, with_remembered_wiring
    from sources.discovery import list_streams
    from sources.opening import open_source

    low_s, high_s = _DURATIONS_S
    if not low_s <= duration <= high_s:
        raise NfbError(f"--duration {duration:g} is out of range. Give {low_s} to {high_s} s.")
    options = input_options(rate, unit, channels, device)
    report: dict[str, Any] = {}

    def tell(topic: str, finding: str) -> None:
        report[topic.replace(" ", "_")] = finding
        if not as_json:
            typer.echo(f"{topic:{_TOPIC_WIDTH}}" + finding.replace("\n", "\n" + " " * _TOPIC_WIDTH))

    for topic, finding in describe_system():
        tell(topic, finding)
    if lsl:
        streams = [f"{stream.spec} ({stream.description})" for stream in list_streams()]
        tell("streams", "\n".join(streams) or "none found")
    if source:
        with open_source(source, with_remembered_wiring(source, options)) as opened:
            warn(f"listening to {opened.info.name} for {duration:g} s")
            health = check_source(opened, duration)
        if as_json:
            report["source"] = _as_data(health)
        else:
            for topic, finding in _findings(health):
                tell(topic, finding)
    if as_json:
        typer.echo(json.dumps(report, indent=2))


def _as_data(health: "SourceHealth") -> dict[str, Any]:
    from dataclasses import asdict

    info, data = health.info, asdict(health)
    del data["info"]
    return {"name": info.name, "unit": info.unit, "sampling_rate": info.sampling_rate_hz} | data


def _findings(health: "SourceHealth") -> Iterator[tuple[str, str]]:
    info = health.info
    yield "source", f"{info.name}, in {'microvolts' if info.calibrated else 'uncalibrated counts'}"
    measured = f"{health.measured_rate_hz:.1f} Hz" if health.measured_rate_hz else "too little"
    yield "rate", f"{measured} measured, {info.sampling_rate_hz:g} Hz declared"
    yield "losses", f"{health.lost_samples} of {health.samples} samples lost"
    yield "delivery", f"at most {health.longest_wait_s * 1000:.0f} ms between arrivals"
    width = max((len(channel.label) for channel in health.channels), default=0)
    lines = [f"{'':{width}}  {'2-45 Hz':>9}  {'mains':<16}  (RMS in {info.unit})"]
    for channel in health.channels:
        rms = "" if channel.rms is None else f"{channel.rms:.1f}"
        mains = f"{channel.mains_rms:.1f} at {channel.mains_hz} Hz" if channel.mains_hz else "none"
        lines.append(f"{channel.label:{width}}  {rms:>9}  {mains:<16}  {channel.remark}".rstrip())
    yield "channels", "\n".join(lines)
    for notice in health.notices:
        yield "note", notice
