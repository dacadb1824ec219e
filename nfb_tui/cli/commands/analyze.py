"""`nfb analyze`: the per-minute table of any recording."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nfb_tui.cli import options
from nfb_tui.errors import NfbError

if TYPE_CHECKING:
    from nfb_tui.records.minutes import Minute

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
    """Show how strong each brain rhythm is in a recording, minute by minute."""
    from nfb_tui.importing.recording_minutes import analyse_recording, montage_of
    from nfb_tui.records.describe import describe_doubts
    from nfb_tui.records.home import data_home
    from nfb_tui.records.sessions import SUMMARY, open_session
    from profiles.loader import load
    from profiles.protocol import Protocol
    from sources.files import open_recording

    rules = load(Protocol, protocol or "theta-beta", data_home())
    recording = open_recording(file, options.input_options(rate, unit, channels, device))
    if csv:
        _refuse_overwriting(csv, recording.path)
    for warning in recording.warnings:
        options.warn(warning)
    if (file / SUMMARY).is_file():
        summary = open_session(file).summary
        own_site, own_eog = summary.channel_options()
        has_enough = summary.signal_count >= rules.signal_count
        site, eog = site or (own_site if has_enough else None), eog or own_eog
    montage = montage_of(recording, rules, site, eog, allow_more=True)
    analysed = analyse_recording(recording, montage, rules, use_gate=not no_gate)
    for sentence in describe_doubts(analysed.doubts):
        options.warn(sentence)
    if all(minute.theta is None for minute in analysed.minutes):
        options.warn("No minute has 10 clean seconds, so none has measures. Try another --site.")
    tables = dict(zip(montage.site_labels, analysed.by_signal, strict=True))
    if csv:
        _write(tables, csv, recording.path)
        return
    for label, minutes in tables.items():
        # The fixed columns show what one signal holds, but not how two compare.
        _print(label, minutes, rules.trained if rules.signal_count > 1 else None)


def _write(tables: dict[str, list["Minute"]], csv: Path, recording: Path) -> None:
    """The first signal's table goes to `csv`, and each other one's beside it with its number."""
    from nfb_tui.records.minutes import format_minutes

    (_, first), *others = tables.items()
    if csv == Path("-"):
        typer.echo(format_minutes(first), nl=False)
        for label, _ in others:
            options.warn(f"The table of {label} is left out. Give --csv a file to get it too.")
        return
    paths = [csv.with_stem(f"{csv.stem}_{number}") for number in range(2, len(tables) + 1)]
    for path in paths:
        _refuse_overwriting(path, recording)
    csv.write_text(format_minutes(first), encoding="utf-8", newline="")
    for path, (label, minutes) in zip(paths, others, strict=True):
        path.write_text(format_minutes(minutes), encoding="utf-8", newline="")
        options.warn(f"The table of {label} is in {path}.")


def _refuse_overwriting(csv: Path, recording: Path) -> None:
    if csv.exists() and csv.samefile(recording):
        raise NfbError(f"--csv {csv} is the recording itself. Give another name.")


def _print(site: str, minutes: list["Minute"], trained: str | None) -> None:
    titles = {name: name for name in _SHOWN} | ({"trained": trained} if trained else {})
    typer.echo(f"Relative power at {site}")
    typer.echo("  ".join(["minute", "clean_s", *(f"{title:>6}" for title in titles.values())]))
    for minute in minutes:
        values = ((getattr(minute, name), max(len(title), 6)) for name, title in titles.items())
        cells = (f"{'-' if value is None else f'{value:.3f}':>{width}}" for value, width in values)
        typer.echo("  ".join([f"{minute.minute:6}", f"{minute.clean_seconds:7.1f}", *cells]))
