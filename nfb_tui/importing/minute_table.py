"""A per-minute table that a user brings: session, minute, measures and optionally trainee."""

import re
from collections.abc import Sequence
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.importing.session_column import number_dates
from nfb_tui.importing.sheets import LARGEST_NUMBER, PERSON_TITLES, Row, Sheet, is_blank, read_sheet
from nfb_tui.review.stats.grid import Grid, Observation, build_grid
from nfb_tui.wording import count, listing, name_key

# Columns of nfb's own export that are no measures.
_BOOKKEEPING = {
    *("trainee", "session", "minute", "phase", "trial", "bad", "seconds", "clean_seconds", "t"),
    *("name", "label", "session_id", "started", "setup", "protocol", "site", "device"),
    *("simulated", "trained_measure", "notes"),
}
_OTHER_NAMES = {
    "trainee": PERSON_TITLES,
    "session": ("session_number", "session_no", "sessions", "session_date", "visit", "date", "day"),
    "minute": ("minute_number", "minute_no", "minutes", "min"),
}
_NOT_BAD = {
    "no",
    "n",
    "false",
    "f",
    "0",
    "0.0",
    "ok",
    "good",
    "nein",
    "non",
    "nee",
    "falsch",
    "faux",
}
_MOST_CELLS = 100_000
_MOST_ON_A_SIDE = 2_000
_LARGEST_DESIGN = 30_000_000
"""The ANOVA's matrix has a row for each filled cell, and a column for each session and minute."""
_MOST_TRAINEE_CELLS = 20_000_000
_TOTALS = {"total", "totals", "grand total", "sum", "mean", "average"}
_NUMBERED = re.compile(r"[^\W\d]+[\s_.#-]*(\d+)")


def read_minute_table(path: Path) -> tuple[Grid, list[str]]:
    """Return the session × minute grid of means, and cautions about how it was read."""
    sheet = read_sheet(path, ("session", "minute"), _OTHER_NAMES)
    offered = [key for key in sheet.titles if key not in _BOOKKEEPING]
    measures = [key for key in offered if sheet.is_numeric(key)]
    cautions = list(sheet.notices)
    if words := [sheet.titles[key] for key in offered if key not in measures]:
        cautions.append(f"Left out, for holding no numbers: {listing(words)}.")
    rows = _training_rows(sheet, cautions)
    whose = [name_key(row.cells.get("trainee", "")) for row in rows]
    if any(whose) and not all(whose):
        cautions.append(
            f"Taken as one more trainee, for naming none: {count(whose.count(''), 'row')}, "
            f"from {rows[whose.index('')].place}."
        )
    numbers = number_dates(sheet, rows, whose)
    sessions: Sequence[float] = numbers or [_position(sheet, row, "session") for row in rows]
    observations = [
        Observation(
            trainee,
            session,
            _position(sheet, row, "minute"),
            {sheet.titles[key]: sheet.number(row, key) for key in measures},
        )
        for row, trainee, session in zip(rows, whose, sessions, strict=True)
    ]
    _check_size(sheet, observations)
    if repeats := len(rows) - len({(one.trainee, one.session, one.minute) for one in observations}):
        cautions.append(
            f"Averaged with an earlier row of the same minute: {count(repeats, 'row')}."
        )
    for key in ("protocol", "site", "device"):
        if len(found := _distinct(rows, key)) > 1:
            cautions.append(f"The table pools more than one {key}: {listing(found)}.")
    grid = build_grid(observations)
    if not grid.means:
        raise NfbError(
            f"{path} has no measure to analyse. Beside session and minute, it needs a column of "
            "numbers, in rows of training."
        )
    return grid, cautions


def _training_rows(sheet: Sheet, cautions: list[str]) -> list[Row]:
    """Drop totals, bad trials and other phases, adding a caution for what is dropped."""
    placed: list[Row] = []
    totals: list[Row] = []
    for row in sheet.rows:
        digits = [bool(re.search(r"\d", row.cells[key])) for key in ("session", "minute")]
        is_total = (
            not any(digits)
            or row.cells["minute"].isalpha()
            or row.cells.get("trainee", "").casefold() in _TOTALS
            or row.cells["session"].casefold() in _TOTALS
        )
        (totals if is_total else placed).append(row)
    if totals:
        cautions.append(
            f"Left out, as totals or with no session and minute: {count(len(totals), 'row')}, "
            f"from {totals[0].place}."
        )
    has_phases = any(row.cells.get("phase", "").casefold() == "train" for row in placed)
    # Without phases the table is not nfb's own, and a column of numbers may count bad epochs.
    marks_bad = has_phases or not any(
        re.fullmatch(r"[\d.,]+", mark) and mark not in ("0", "1")
        for mark in _distinct(placed, "bad")
    )
    kept = [
        row
        for row in placed
        if (not has_phases or row.cells["phase"].casefold() == "train")
        and not (marks_bad and _is_bad(row.cells.get("bad", "")))
    ]
    if others := len(placed) - len(kept):
        cautions.append(
            f"Left out, as bad trials or other phases than train: {count(others, 'row')}."
        )
    return kept


def _position(sheet: Sheet, row: Row, column: str) -> float:
    """Read a session or minute, written as a number or as a word and a number such as S3."""
    named = _NUMBERED.fullmatch(row.cells[column])
    value = float(named[1]) if named else sheet.number(row, column)
    if value is None:
        raise sheet.fault(row, f"the {column} is missing. Fill it in on every row.")
    if value > LARGEST_NUMBER:
        raise sheet.fault(row, f"the {column}'s number is too large. Count from 1.")
    return int(value) if value.is_integer() else value


def _is_bad(mark: str) -> bool:
    return not is_blank(mark) and mark.casefold() not in _NOT_BAD


def _distinct(rows: Sequence[Row], column: str) -> list[str]:
    """Return a column's different entries, with one spelling of each."""
    written = sorted({row.cells.get(column, "") for row in rows} - {""})
    return list({name_key(text): text for text in written}.values())


def _check_size(sheet: Sheet, observations: Sequence[Observation]) -> None:
    """Refuse a grid that would take minutes and gigabytes, which no course of training fills."""
    sessions = len({one.session for one in observations})
    minutes = len({one.minute for one in observations})
    trainees = len({one.trainee for one in observations})
    filled = len({(one.session, one.minute) for one in observations})
    if (
        max(sessions, minutes, trainees) > _MOST_ON_A_SIDE
        or sessions * minutes > _MOST_CELLS
        or filled * (sessions + minutes) > _LARGEST_DESIGN
        or sessions * minutes * trainees > _MOST_TRAINEE_CELLS
    ):
        raise NfbError(
            f"{sheet.path} is too large to analyse: {count(sessions, 'session')} by "
            f"{count(minutes, 'minute')}, of {count(trainees, 'trainee')}. Check the columns "
            f"{sheet.titles['session']} and {sheet.titles['minute']}: the minutes start again in "
            "each session, and the sessions for each trainee."
        )
