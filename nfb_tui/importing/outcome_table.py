"""Outcome scores from a user's table."""

from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.importing.sheets import Row, Sheet, read_sheet
from nfb_tui.records.trainees import Outcome, list_trainees
from nfb_tui.review.progress.outcomes import When, make_outcome, store_outcomes
from nfb_tui.wording import name_key

_SPELLINGS: dict[str, When] = {
    "before": "before",
    "pre": "before",
    "after": "after",
    "post": "after",
}


def import_outcomes(path: Path) -> int:
    """Store every score of a CSV, or none if a row is wrong. Returns how many."""
    sheet = read_sheet(path, ("trainee", "measure"))
    trainees, _ = list_trainees(archived=True)
    ids = {name_key(known): one.id for one in trainees for known in (one.name, one.id)}
    scores: dict[str, dict[tuple[str, When], Outcome]] = {}
    for row in sheet.rows:
        trainee_id = ids.get(name_key(row.cells["trainee"]))
        if trainee_id is None:
            raise sheet.fault(
                row, f"there is no trainee {row.cells['trainee']!r}. `nfb trainees` lists them."
            )
        for new in _row_outcomes(sheet, row):
            old = scores.setdefault(trainee_id, {}).setdefault(
                (name_key(new.measure), new.when), new
            )
            if old.score != new.score:
                raise sheet.fault(row, f"a second {new.when} score for {new.measure}. Keep one.")
    for trainee_id, outcomes in scores.items():
        store_outcomes(trainee_id, outcomes.values())
    return sum(map(len, scores.values()))


def _row_outcomes(sheet: Sheet, row: Row) -> list[Outcome]:
    """Read a row's scores, from either when and score, or before and after."""
    if {"when", "score"} <= sheet.titles.keys():
        when = _SPELLINGS.get(row.cells["when"].casefold())
        if when is None:
            raise sheet.fault(row, f"when is {row.cells['when']!r}. Write before or after.")
        columns = {"score": when}
    else:
        columns = {key: when for key, when in _SPELLINGS.items() if key in sheet.titles}
    if not columns:
        raise NfbError(f"{sheet.path} needs the columns before and after, or when and score.")
    if not row.cells["measure"]:
        raise sheet.fault(row, "the measure is missing. Fill it in.")
    scores = {when: sheet.number(row, column) for column, when in columns.items()}
    measure = row.cells["measure"]
    return [make_outcome(measure, when, one) for when, one in scores.items() if one is not None]
