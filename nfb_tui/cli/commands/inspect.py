"""`nfb inspect`: what a recording holds."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nfb_tui.cli import options

if TYPE_CHECKING:
    from sources.recording import Recording

_KINDS = {"eeg": "EEG", "eog": "eyes", "other": "other"}


def command(
    file: Annotated[Path, typer.Argument(help="A recording, a session's folder or a capture.")],
    as_json: options.Json = False,
    rate: options.Rate = None,
    unit: options.Unit = None,
    channels: options.Channels = None,
    device: options.Device = None,
) -> None:
    """Show a recording's rate, length and channels, as they will be read."""
    from sources.files import open_recording

    recording = open_recording(file, options.input_options(rate, unit, channels, device))
    for warning in recording.warnings:
        options.warn(warning)
    facts = _facts(recording)
    typer.echo(json.dumps(facts, indent=2) if as_json else _plain(facts))


def _facts(recording: "Recording") -> dict[str, Any]:
    from sources.files.overview import overview

    info, found = recording.info, overview(recording)
    return {
        "file": str(recording.path),
        "format": recording.format,
        "sampling_rate": info.sampling_rate_hz,
        "channels": list(info.labels),
        "samples": recording.sample_count,
        "unit": info.unit,
        "seconds": recording.duration_s,
        "started": recording.started and recording.started.isoformat(timespec="seconds"),
        "lost_samples": found.lost_samples,
        "kinds": [channel.kind for channel in info.channels],
        "offsets": found.offsets,
        "spreads": found.spreads,
        "railed_percent": found.railed_percent,
        "annotations": len(recording.annotations),
        "warnings": list(recording.warnings),
    }


def _plain(facts: dict[str, Any]) -> str:
    from sources.interface import printable

    minutes, seconds = divmod(round(facts["seconds"], 1), 60)
    length = f"{minutes:.0f} min {seconds:.1f} s" if minutes else f"{seconds:.1f} s"
    lost = f", {facts['lost_samples']:,} of them lost" if facts["lost_samples"] else ""
    width = max(map(len, ["Channel", *facts["channels"]]))
    lines = [
        f"File         {printable(facts['file'])}",
        f"Format       {facts['format']}",
        f"Rate         {facts['sampling_rate']:g} Hz",
        f"Length       {length} ({facts['samples']:,} samples{lost})",
        f"Started      {(facts['started'] or 'not stated').replace('T', ' ')}",
        f"Unit         {'uV' if facts['unit'] == 'uV' else 'counts (uncalibrated)'}",
        f"Annotations  {facts['annotations']:,}",
        "",
        f"  #  {'Channel':{width}}  Kind   {'Offset':>12}  {'Spread':>9}",
    ]
    columns = ("channels", "kinds", "offsets", "spreads", "railed_percent")
    for number, row in enumerate(zip(*(facts[name] for name in columns), strict=True), 1):
        label, kind, offset, spread, railed = row
        figures = "no samples" if spread is None else f"{offset:z12,.1f}  {spread:9,.1f}"
        note = f"railed {railed:.0f} % of the time" if railed >= 1 else "flat" * (spread == 0)
        lines.append(f"{number:3}  {label:{width}}  {_KINDS[kind]:5}  {figures}  {note}".rstrip())
    return "\n".join(lines)
