"""Opening the source that the text of `--source` names."""

import math
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from sources.interface import InputOptions, Source, SourceError
from sources.replay import Playback, RecordingPlayback
from sources.simulator import DEFAULT_LABELS, Script, Simulator

_FORMS = "sim, replay:PATH, lsl, lsl:NAME, serial:PORT or brainflow:BOARD"
_SCRIPT_NUMBERS = {
    "drift": "drift",
    "blinks": "blinks_per_minute",
    "clenches": "clenches_per_minute",
    "alpha": "alpha_hz",
    "alpha_uv": "alpha_uv",
    "mains": "mains_hz",
    "mains_uv": "mains_uv",
    "mains_wander": "mains_wander_hz",
    "mains_swell": "mains_swell",
    "pops": "pops_per_minute",
    "electrode_drift": "electrode_drift_uv_per_s",
}
_LARGEST = {
    "seed": (10**15, "as a whole number"),
    "drift": (2, "as the spread of log theta/beta"),
    "blinks": (60, "a minute"),
    "clenches": (60, "a minute"),
    "alpha": (40, "Hz"),
    "alpha_uv": (1000, "µV"),
    "mains": (400, "Hz"),
    "mains_uv": (100_000, "µV"),
    "mains_wander": (2, "Hz"),
    "mains_swell": (1, "as a share of the hum's size"),
    "ratio": (1000, "as a factor"),
    "tension": (1000, "µV"),
    "pops": (600, "a minute"),
    "electrode_drift": (1000, "µV a second"),
    "time": (7 * 24 * 3600, "seconds"),
}
_SIMULATED_RATES_HZ = (50, 4096)


def open_source(spec: str, options: InputOptions | None = None, *, fast: bool = False) -> Source:
    """Open a source. With `fast`, a recording or the simulator plays as fast as it is read."""
    options = options or InputOptions()
    kind, _, detail = spec.partition(":")
    if kind == "sim":
        simulator = _simulator(detail, options)
        return Playback(simulator.info, simulator.generate, fast=fast)
    if kind == "replay" and detail:
        from sources.files import open_recording

        recording = open_recording(Path(os.path.expanduser(detail)), options)
        return RecordingPlayback(recording, fast=fast)
    if not (kind == "lsl" or (kind in ("serial", "brainflow") and detail)):
        forms = f"replay:{spec} to play that file" if Path(spec).is_file() else _FORMS
        raise SourceError(f"{spec!r} is no source. Write {forms}.")
    if fast:
        raise SourceError(f"{spec} is live, so it cannot be hurried. Leave out --fast.")
    return _open_live(kind, detail, options)


def _open_live(kind: str, detail: str, options: InputOptions) -> Source:
    if kind == "serial":
        from sources.serial import open_serial

        return open_serial(detail, options)
    if kind == "lsl":
        from sources.lsl import open_lsl

        return open_lsl(detail or None, options)
    from sources.brainflow_board import open_brainflow

    return open_brainflow(detail, options)


def _simulator(settings: str, options: InputOptions) -> Simulator:
    """Make a simulator from settings such as `seed=3,ratio=0.6@60,clench=20-25`."""
    seed, script = 0, Script()
    for setting in filter(None, settings.split(",")):
        key, _, text = setting.strip().partition("=")
        try:
            if key == "seed":
                seed = int(_limited(key, text))
            else:
                script = replace(script, **_script_change(script, key, text))
        except (ValueError, KeyError):
            raise SourceError(
                f"The simulator cannot take {setting!r}. It takes seed=N, ratio=FACTOR@SECOND, "
                "clench=START-END, tension=UV or tension=UV@SECOND, and a number from 0 up for "
                f"{', '.join(_SCRIPT_NUMBERS)}."
            ) from None
    rate_hz = options.rate_hz or 250.0
    low_hz, high_hz = _SIMULATED_RATES_HZ
    if not low_hz <= rate_hz <= high_hz:
        raise SourceError(f"The simulator runs at {low_hz} to {high_hz} Hz, not {rate_hz:g}.")
    return Simulator(seed, rate_hz, options.labels or DEFAULT_LABELS, script)


def _script_change(script: Script, key: str, text: str) -> dict[str, Any]:
    if key == "ratio":
        factor, _, second = text.partition("@")
        return {
            "ratio": (
                *script.ratio,
                (_limited("time", second or "0"), max(_limited(key, factor), 1e-3)),
            )
        }
    if key == "clench":
        start, _, end = text.partition("-")
        span = _limited("time", start), _limited("time", end)
        if span[1] < span[0]:
            raise SourceError(f"The simulator's clench={text} ends before it starts.")
        return {"clenches": (*script.clenches, span)}
    if key == "tension":
        size, _, second = text.partition("@")
        return {
            "tension": (*script.tension, (_limited("time", second or "0"), _limited(key, size)))
        }
    return {_SCRIPT_NUMBERS[key]: _limited(key, text)}


def _limited(key: str, text: str) -> float:
    number = float(text)
    if math.isnan(number):
        raise ValueError(text)
    largest, unit = _LARGEST[key]
    if not 0 <= number <= largest:
        raise SourceError(f"The simulator's {key} goes from 0 to {largest} {unit}, not {text}.")
    return number
