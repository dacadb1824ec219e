"""The rows of `minutes.csv`."""

import csv
import io
from dataclasses import astuple, dataclass, fields

from nfb_tui.errors import NfbError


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


def format_minute(minute: Minute) -> str:
    cells = (
        "" if value is None else f"{value:.9g}" if isinstance(value, float) else str(value)
        for value in astuple(minute)
    )
    return ",".join(cells) + "\n"


def parse_minutes(text: str, file_name: str) -> list[Minute]:
    """A last line that was cut short is left out. Other damage raises NfbError."""
    reader = csv.DictReader(io.StringIO(text[: text.rfind("\n") + 1]))
    try:
        return [_parse(row) for row in reader]
    except (KeyError, TypeError, ValueError, csv.Error) as error:
        raise NfbError(
            f"{file_name}, line {reader.line_num}, is damaged ({error}). Mend or remove that line."
        ) from None


def _parse(row: dict[str, str]) -> Minute:
    numbers = {name: float(row[name]) for name in MINUTE_COLUMNS[3:] if row.get(name)}
    return Minute(minute=int(row["minute"]), phase=row["phase"], trial=int(row["trial"]), **numbers)
