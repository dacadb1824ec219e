"""A per-minute table that a user brings: session, minute, measures and optionally trainee."""

import re
from datetime import datetime
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.importing.sheets import Row, Sheet, read_sheet
from nfb_tui.review.stats.grid import Grid, Observation, build_grid
from nfb_tui.wording import count, listing

# Columns of nfb's own export that are no measures.
_BOOKKEEPING = {
    *("trainee", "session", "minute", "phase", "trial", "bad", "seconds", "clean_seconds", "t"),
    *("name", "label", "session_id", "started", "setup", "protocol", "site", "device"),
    *("simulated", "trained_measure", "notes"),
}
_TOTALS = {"total", "totals", "grand total", "sum", "mean", "average"}
_NUMBERED = re.compile(r"[^\W\d]+[\s_.#-]*(\d+)")


def read_minute_table(path: Path) -> tuple[Grid, list[str]]:
    """Return the session × minute grid of means, and cautions about how it was read."""
    sheet = read_sheet(path, ("session", "minute"))
    offered = [key for key in sheet.titles if key not in _BOOKKEEPING]
    measures = [key for key in offered if sheet.is_numeric(key)]
    cautions = []
    if words := [sheet.titles[key] for key in offered if key not in measures]:
        cautions.append(f"Left out, for holding no numbers: {listing(words)}.")
    rows = _training_rows(sheet, cautions)
    dates = _date_order(rows)
    observations = [
        Observation(
            row.cells.get("trainee", ""),
            dates.get(row.line) or _position(sheet, row, "session"),
            _position(sheet, row, "minute"),
            {sheet.titles[key]: sheet.number(row, key) for key in measures},
        )
        for row in rows
    ]
    if repeats := len(rows) - len({(one.trainee, one.session, one.minute) for one in observations}):
        cautions.append(
            f"Averaged with an earlier row of the same minute: {count(repeats, 'row')}."
        )
    for key in ("protocol", "site", "device"):
        if len(found := sorted({row.cells.get(key, "") for row in rows} - {""})) > 1:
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
            f"from line {totals[0].line}."
        )
    has_phases = any(row.cells.get("phase", "").casefold() == "train" for row in placed)
    if not has_phases:
        return placed
    kept = [
        row
        for row in placed
        if row.cells["phase"].casefold() == "train" and not row.cells.get("bad")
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
    return int(value) if value.is_integer() else value


def _date_order(rows: list[Row]) -> dict[int, int]:
    """If sessions are ISO dates, number each trainee's in order and return the numbers by line."""
    try:
        dates = [datetime.fromisoformat(row.cells["session"]).replace(tzinfo=None) for row in rows]
    except ValueError:
        return {}
    attended: dict[str, set[datetime]] = {}
    for row, date in zip(rows, dates, strict=True):
        attended.setdefault(row.cells.get("trainee", ""), set()).add(date)
    return {
        row.line: sum(other <= date for other in attended[row.cells.get("trainee", "")])
        for row, date in zip(rows, dates, strict=True)
    }
