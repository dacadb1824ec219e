"""Options that several commands share."""

import sys
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from nfb_tui.wording import printable_lines

if TYPE_CHECKING:
    from sources import InputOptions

Rate = Annotated[
    float | None,
    typer.Option(
        "--rate", metavar="HZ", help="Sampling rate, where the input lacks or misstates it."
    ),
]
Unit = Annotated[
    str | None,
    typer.Option("--unit", metavar="nV|uV|mV|V|counts", help="Unit of the input's values."),
]
Channels = Annotated[
    str | None,
    typer.Option("--channels", metavar="A,B,...", help="Labels of the input's channels, in order."),
]
Device = Annotated[
    str | None,
    typer.Option(
        "--device",
        metavar="NAME|FILE",
        help="For a serial port or a capture of its bytes: cyton, openeeg, thinkgear, chords, "
        "five-channel, lines, or a frame description in TOML.",
    ),
]
Site = Annotated[
    str | None,
    typer.Option(
        "--site",
        metavar="CHANNEL",
        help="Which electrode to use: a label such as Fz, or an input's number. "
        "C3-C4 is a difference, P3+Pz+P4 a mean, and F3,F4 two signals.",
    ),
]
Eog = Annotated[
    str | None,
    typer.Option(
        "--eog",
        metavar="CHANNEL",
        help="The electrode that shows blinks: a label, an input's number, or 'none'.",
    ),
]
ProtocolName = Annotated[
    str | None,
    typer.Option(
        "--protocol",
        metavar="NAME|FILE",
        help="What is trained: theta-beta (the default), smr, or another of `nfb protocols`.",
    ),
]
NoGate = Annotated[
    bool, typer.Option("--no-gate", help="Keep blinks, muscle and movement in, to compare methods.")
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def input_options(
    rate: float | None, unit: str | None, channels: str | None, device: str | None = None
) -> "InputOptions":
    from sources import InputOptions

    return InputOptions.parse(rate=rate, unit=unit, channels=channels, device=device)


def has_terminal() -> bool:
    """Whether the console can run: it reads standard input and draws on standard error."""
    return sys.stdin.isatty() and sys.stderr.isatty()


def warn(message: str) -> None:
    # A closed pipe or terminal must not break the session that is being warned about.
    with suppress(OSError):
        echo(f"nfb: {message}", err=True)


def echo(text: str, *, err: bool = False) -> None:
    """Print text that may hold users' names, without any control character but the line feed."""
    typer.echo(printable_lines(text), err=err)
