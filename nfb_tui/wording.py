"""Numbers and lists as people read them."""

import math
import unicodedata
from collections.abc import Iterable
from itertools import groupby

MISSING = "–"


def number(value: float | None, digits: int = 3, *, signed: bool = False) -> str:
    """Format a number to so many significant digits, with an exponent only for extremes."""
    if value is None or not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    sign = "+" if signed else ""
    magnitude = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    if not -5 < magnitude < 7:
        return f"{value:{sign}.{digits - 1}e}"
    return f"{value:{sign}.{max(digits - 1 - magnitude, 0)}f}"


def fixed(value: float | None, decimals: int = 0, *, signed: bool = False) -> str:
    """Format a number to so many decimals, or as a dash if it is missing."""
    if value is None or not math.isfinite(value):
        return MISSING
    return f"{value:{'+' if signed else ''}z.{decimals}f}"


def p_value(p: float | None) -> str:
    return "<0.001" if p is not None and p < 0.001 else fixed(p, 3)


def count(amount: int, noun: str, plural: str = "") -> str:
    """Write an amount with its noun, such as `1 trial` or `2 trials`."""
    return f"{amount} {noun if amount == 1 else plural or noun + 's'}"


def listing(words: Iterable[str]) -> str:
    """Join words as in `a, b and c`."""
    *first, last = list(words) or [""]
    return f"{', '.join(first)} and {last}" if first else last


def spans(numbers: Iterable[int]) -> str:
    """Write numbers as ranges, such as `1-3, 7` for 1, 2, 3 and 7."""
    steps = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = [[value for _, value in run] for _, run in steps]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def printable_lines(text: str) -> str:
    """Like `printable`, but line feeds stay."""
    return "\n".join(map(printable, text.split("\n")))


def printable(text: str) -> str:
    """Replace the control characters that a terminal would act on with spaces."""
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)


def clock(seconds: float) -> str:
    """Format seconds as minutes and seconds, such as `2:05`."""
    return "{}:{:02}".format(*divmod(round(seconds), 60))


def name_key(text: str) -> str:
    """The form in which typed names are compared: case, spacing and Unicode form do not count."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())
