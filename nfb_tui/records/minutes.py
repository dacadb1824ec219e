"""The rows of `minutes.csv`."""

import csv
from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields

from nfb_tui.records.summary import TRIAL_KINDS, SessionSummary


@dataclass(frozen=True, kw_only=True)
class Minute:
    """Up to a minute of one baseline or trial. With too little clean signal, measures are None."""

    minute: int
    phase: str
    trial: int
    seconds: float = 0.0
    clean_seconds: float = 0.0
    delta: float | None = None
    theta: float | None = None
    alpha: float | None = None
    low_beta: float | None = None
    high_beta: float | None = None
    gamma: float | None = None
    delta_uv2: float | None = None
    theta_uv2: float | None = None
    alpha_uv2: float | None = None
    low_beta_uv2: float | None = None
    high_beta_uv2: float | None = None
    gamma_uv2: float | None = None
    theta_low_beta: float | None = None
    theta_high_beta: float | None = None
    theta_beta: float | None = None
    theta_alpha: float | None = None
    focus: float | None = None
    alertness: float | None = None
    reward_percent: float | None = None
    trained: float | None = None
    """The protocol's own measure, in its own bands, from the same clean spectrum."""
    t: float = 0.0
    """When the row ended."""


MINUTE_COLUMNS = tuple(column.name for column in fields(Minute))
MINUTES_HEADER = ",".join(MINUTE_COLUMNS) + "\n"
_TIMES = {"seconds", "clean_seconds", "t"}
_MEASURES = set(MINUTE_COLUMNS[3:]) - _TIMES - {"reward_percent"}
_LONGEST_S, _LARGEST, _ROUNDING_S = 1e9, 1e60, 0.5
_SWAP_MARKS = str.maketrans(",.", ".,")


def format_minute(minute: Minute) -> str:
    cells = (
        "" if value is None else f"{value:.9g}" if isinstance(value, float) else str(value)
        for value in astuple(minute)
    )
    return ",".join(cells) + "\n"


def format_minutes(minutes: Sequence[Minute]) -> str:
    """A whole table."""
    return MINUTES_HEADER + "".join(map(format_minute, minutes))


def parse_minutes(text: str) -> list[Minute]:
    """Read the table as nfb wrote it or a spreadsheet saved it again. Damage is a ValueError."""
    lines = text.splitlines(keepends=True)
    if lines and lines[0].startswith("sep="):
        del lines[0]
    separator = max(",;\t", key=lines[0].count) if lines else ","
    decimal_comma = any("," in line for line in lines) and separator != ","
    reader = csv.reader(lines, delimiter=separator)
    try:
        names = [name.strip().lower() for name in next(reader, [])]
        if missing := [name for name in MINUTE_COLUMNS if name not in names]:
            raise ValueError(f"the column {missing[0]} is missing")
        trimmed = ([cell.strip() for cell in cells] for cells in reader)
        rows = [_parse(names, cells, decimal_comma) for cells in trimmed if any(cells)]
    except (ValueError, csv.Error) as error:
        raise ValueError(f"line {max(reader.line_num, 1)}: {str(error)[:100]}") from None
    ends_s = [0.0, *(row.t for row in rows)]
    if (
        rows
        and not text.endswith(("\n", "\r"))
        and rows[-1].t < ends_s[-2] + rows[-1].seconds - 0.1
    ):
        raise ValueError("its last line is cut short")
    return rows


def require_complete(rows: Sequence[Minute], summary: SessionSummary) -> None:
    """Raise ValueError unless the rows hold all the time that the summary has counted, once."""
    numbers = [row.minute for row in rows if row.phase in TRIAL_KINDS]
    if len(set(numbers)) < len(numbers):
        raise ValueError("a minute is in it twice")
    parts = [("baseline", 0, sum(one.seconds for one in summary.baselines))]
    parts += [(trial.kind, trial.number, trial.seconds) for trial in summary.trials]
    for phase, trial, seconds in parts:
        found_s = sum(row.seconds for row in rows if (row.phase, row.trial) == (phase, trial))
        if found_s < seconds - _ROUNDING_S:
            what = f"trial {trial}" if trial else "the baseline"
            raise ValueError(f"it has {found_s:.0f} of the {seconds:.0f} s of {what}")


def _parse(names: list[str], cells: list[str], decimal_comma: bool) -> Minute:
    if len(cells) != len(names):
        raise ValueError(f"it has {len(cells)} cells under {len(names)} titles")
    row = dict(zip(names, cells, strict=True))
    texts = {name: text for name in MINUTE_COLUMNS[3:] if (text := row[name])}
    if decimal_comma:
        texts = {name: text.translate(_SWAP_MARKS) for name, text in texts.items()}
    numbers = {name: float(text) for name, text in texts.items()}
    for name, value in numbers.items():
        least = -_LARGEST if name == "trained" else 0
        if not least <= value <= (_LONGEST_S if name in _TIMES else _LARGEST):
            raise ValueError(f"{name} is {value:g}")
    measured = _MEASURES & numbers.keys()
    if empty := (_TIMES | (_MEASURES if measured else set())) - numbers.keys():
        raise ValueError(f"{min(empty)} is empty")
    if row["phase"] not in ("baseline", *TRIAL_KINDS):
        raise ValueError(f"there is no phase {row['phase']!r}")
    return Minute(minute=int(row["minute"]), phase=row["phase"], trial=int(row["trial"]), **numbers)
