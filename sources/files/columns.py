"""Telling the EEG in a table from its counters, clocks, markers and motion sensors."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from sources.files.contents import Signal, listing, unit_from_text
from sources.files.timing import counter_step
from sources.interface import Samples
from sources.sites import kind_from_label, site_key

Role = Literal["signal", "clock", "counter", "ignored", "unknown"]

JUDGED_ROWS = 100_000
"""Columns are told apart by this many of their first rows."""

_CLOCK = re.compile(
    r"time(?!d)|\b(t|ts|date|clock|unix|elapsed|sec(ond)?s?|ms|millis(econds)?|micros|zeit)\b"
)
_COUNTER = re.compile(
    r"\b(index|idx|counter|row|seq\w*|package\w*|packet\w*|frame|sample ?(id|n\w*|count|index))\b"
    r"|^(samples?|n|i|no|nr|count|unnamed 0)$"
)
_IGNORED = re.compile(
    r"\b(acc|accel\w*|acc[xyz]|a[xyz]|g[xyz]|gyr\w*|mag\w*|mot|mark\w*|events?|trig\w*|stim\w*|sti"
    r"|status|labels?|class|target|epoch|trial|condition|subject|id|other|not used|analog channel"
    r"|digital|battery|delta|theta|alpha|beta|gamma|hsi|head ?band ?on|elements|mellow"
    r"|concentration|attention|meditation|quality|cq|eq|pow|pm|raw ?cq|interpolated|validation"
    r"|ppg|optics|heart ?rate|impedance|resistance|sampling rate|annotations?)\b"
)
_SITE = re.compile(r"(fp|af|f|ft|fc|t|c|tp|cp|p|po|o|i|a|m)(z|\d{1,2})")
_CHANNEL = re.compile(r"\b(eeg|exg|raw|ch|chan|channel|source|electrode)\b")
_SUFFIX = re.compile(r"(.+?)\s*(?:[(\[]([^()\[\]]+)[)\]]|[_ /]([^_ /]+))")


@dataclass
class Columns:
    """The positions of a table's signals, clocks and sample counter."""

    signals: dict[int, Signal] = field(default_factory=dict)
    clocks: list[int] = field(default_factory=list)
    counter: int | None = None
    warnings: list[str] = field(default_factory=list)


def words(name: str) -> str:
    """Split a name such as `TimeStamp`, `Marker0` or `ACC_X` into lower-case words."""
    return " ".join(
        re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", name))
    ).lower()


def role_from_name(name: str) -> Role:
    if _SITE.fullmatch(site_key(name)):
        return "signal"
    spelled = words(name)
    if _IGNORED.search(spelled):
        return "ignored"
    if _CLOCK.search(spelled) and not re.search(r"\bt \d", spelled):
        return "clock"
    if _COUNTER.search(spelled):
        return "counter"
    return "signal" if _CHANNEL.search(spelled) else "unknown"


def signal_from_name(name: str) -> Signal:
    """Split a column's name into label and unit: `Fz (uV)` is Fz in microvolts."""
    parts = _SUFFIX.fullmatch(name)
    unit = unit_from_text(parts[2] or parts[3]) if parts else None
    # A bare V after an eye channel's name means vertical.
    if parts and unit and (parts[2] or unit != "V" or kind_from_label(name) != "eog"):
        return Signal(parts[1], unit)
    return Signal(name)


def classify_columns(names: Sequence[str], table: Samples) -> Columns:
    """Classify each column by its name if that is a known one, and otherwise by its values."""
    columns = Columns()
    roles = [role_from_name(name) for name in names]
    doubtful = []
    for place, (name, role) in enumerate(zip(names, roles, strict=True)):
        values = table[:JUDGED_ROWS, place].astype(float)
        values = values[np.abs(values) < 1e30]
        if not len(values):
            if role == "signal":
                columns.warnings.append(f"has no numbers under {name}, which is left out.")
            continue
        if role in ("unknown", "counter"):
            role = _role_from_values(values, role)
        if role == "clock":
            columns.clocks.append(place)
        elif role == "counter":
            columns.counter = place if columns.counter is None else columns.counter
        elif role != "ignored":
            signal = signal_from_name(name)
            is_stranger = "signal" in roles and not signal.unit
            is_doubtful = role == "unknown" and (is_stranger or _is_stepped(values))
            if is_doubtful and kind_from_label(name) == "eeg":
                signal = Signal(signal.label, signal.unit, "other")
                doubtful.append(name or f"column {place + 1}")
            columns.signals[place] = signal
    doubtful += _remove_motion(columns, roles, table)
    if doubtful:
        columns.warnings.append(
            f"has columns that do not look like EEG: {listing(doubtful)}. If they are, name "
            "every channel with --channels."
        )
    return columns


def _role_from_values(values: Samples, named: Role) -> Role:
    step = counter_step(values)
    if step and values[0] < 9e8 and (step <= 2 or named == "counter"):
        return "counter"
    steps = np.diff(values)
    travelled = np.abs(steps).sum()
    rises = len(values) > 10 and np.count_nonzero(steps) > 3 and steps.sum() > 0.8 * travelled
    if named == "counter" and np.sum(steps < 0) > len(steps) / 4:
        return "unknown"  # A column called `sample` may hold the samples themselves.
    if named == "counter":
        # An index that is no count of samples is a time, or else nothing of use.
        return "clock" if rises and (values % 1).any() else "ignored"
    if rises and (values[0] > 9e8 or np.mean(steps > 0) > 0.5):
        return "clock"
    return "ignored" if values.min() > 9e8 else named


def _is_stepped(values: Samples) -> bool:
    """Whether the values mostly repeat or are single digits, as with markers and slow sensors."""
    if len(values) < 20:
        return False
    return bool(np.mean(np.diff(values) == 0) > 0.75 or np.isin(values, range(10)).all())


def _remove_motion(columns: Columns, roles: list[Role], table: Samples) -> list[str]:
    """Remove accelerometer columns from the signals, and return their names.

    They are three unnamed neighbours whose vector length is about 1 g. Devices put their other
    sensors, such as a gyroscope, after these, so a few columns that follow are no EEG either.
    """
    unnamed = {p for p, s in columns.signals.items() if roles[p] == "unknown" and not s.kind}
    demoted = []
    for first in sorted(unnamed):
        trio = range(first, first + 3)
        if len(unnamed) > 3 and unnamed.issuperset(trio):
            lengths = np.linalg.norm(np.clip(table[:2000, first : first + 3], -1e6, 1e6), axis=1)
            if any(np.mean(np.abs(lengths / g - 1) < 0.15) > 0.9 for g in (1.0, 9.81)):
                unnamed.difference_update(trio)
                for place in trio:
                    label = columns.signals.pop(place).label
                    demoted.append(label or f"column {place + 1}")
                after = sorted(place for place in unnamed if place > first)
                for place in after if len(after) <= len(unnamed) / 2 else ():
                    unnamed.remove(place)
                    columns.signals[place] = replace(columns.signals[place], kind="other")
                    demoted.append(columns.signals[place].label or f"column {place + 1}")
    return demoted
