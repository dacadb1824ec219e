"""`nfb analyze`: the per-minute table of any recording."""

from pathlib import Path
from typing import Annotated

import typer

from nfb_tui.cli import options
from nfb_tui.errors import NfbError

_SHOWN = ("delta", "theta", "alpha", "low_beta", "high_beta", "gamma", "theta_beta", "focus")


def command(
    file: Annotated[Path, typer.Argument(help="A recording, or a session folder.")],
    site: options.Site = None,
    eog: options.Eog = None,
    csv: Annotated[
        Path | None,
        typer.Option(metavar="OUT", help="Write every column here, or with - print them."),
    ] = None,
    protocol: options.ProtocolName = None,
    no_gate: options.NoGate = False,
    rate: options.Rate = None,
    unit: options.Unit = None,
    channels: options.Channels = None,
    device: options.Device = None,
) -> None:
    """Make the per-minute table of band powers for a recording."""
    from nfb_tui.importing.recording_minutes import analyse_recording, montage_of
    from nfb_tui.records.describe import describe_doubts
    from nfb_tui.records.home import data_home
    from nfb_tui.records.minutes import MINUTES_HEADER, format_minute
    from nfb_tui.records.sessions import SUMMARY, open_session
    from profiles.loader import load
    from profiles.protocol import Protocol
    from sources.files import open_recording

    rules = load(Protocol, protocol or "theta-beta", data_home())
    recording = open_recording(file, options.input_options(rate, unit, channels, device))
    if csv and csv.exists() and csv.samefile(recording.path):
        raise NfbError(f"--csv {csv} is the recording itself. Give another name.")
    for warning in recording.warnings:
        options.warn(warning)
    if (file / SUMMARY).is_file():
        summary = open_session(file).summary
        positions = {label: str(n) for n, label in enumerate(summary.source.channels, 1)}
        site, eog = site or positions[summary.site], eog or positions.get(summary.eog or "", "none")
    montage = montage_of(recording, rules, site, eog)
    analysed = analyse_recording(recording, montage, rules, use_gate=not no_gate)
    minutes = analysed.minutes
    for sentence in describe_doubts(analysed.doubts):
        options.warn(sentence)
    if all(minute.theta is None for minute in minutes):
        options.warn("No minute has 10 clean seconds, so none has measures. Try another --site.")
    table = MINUTES_HEADER + "".join(map(format_minute, minutes))
    if csv == Path("-"):
        typer.echo(table, nl=False)
    elif csv:
        csv.write_text(table, encoding="utf-8", newline="")
    else:
        typer.echo(f"Relative power at {recording.info.labels[montage.site]}")
        typer.echo("  ".join(["minute", "clean_s", *(f"{name:>6}" for name in _SHOWN)]))
        for minute in minutes:
            values = ((getattr(minute, name), max(len(name), 6)) for name in _SHOWN)
            cells = (
                f"{'-' if value is None else f'{value:.3f}':>{width}}" for value, width in values
            )
            typer.echo("  ".join([f"{minute.minute:6}", f"{minute.clean_seconds:7.1f}", *cells]))
