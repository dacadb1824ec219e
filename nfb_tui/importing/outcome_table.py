"""Outcome scores from a user's table."""

from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.importing.sheets import PERSON_TITLES, Row, Sheet, column_key, read_sheet
from nfb_tui.records.short_ids import SHORTEST_SURE_ID, complete_id
from nfb_tui.records.trainees import Outcome, list_trainees
from nfb_tui.review.progress.outcomes import When, make_outcome, store_outcomes
from nfb_tui.wording import listing, name_key

_SPELLINGS: dict[str, When] = {
    "before": "before",
    "pre": "before",
    "after": "after",
    "post": "after",
}
_ENDINGS = ("test", "training", "treatment", "score")
_LONGER_SPELLINGS: dict[str, When] = {
    f"{word}{joint}{ending}": when
    for word, when in _SPELLINGS.items()
    for joint in ("_", "")
    for ending in _ENDINGS
}
_LONGER_SPELLINGS["baseline"] = "before"
_OTHER_NAMES = {
    "trainee": (*PERSON_TITLES, "id"),
    "measure": ("test", "scale", "outcome", "instrument"),
    "when": ("time", "timepoint", "time_point", "phase"),
    "score": ("value", "result"),
}


def import_outcomes(path: Path, notices: list[str] | None = None) -> int:
    """Store every score of a table, or none if a row is wrong. Returns how many.

    What was left out of the table is added to `notices`.
    """
    sheet = read_sheet(path, ("trainee", "measure"), _OTHER_NAMES)
    columns = _score_columns(sheet)
    if notices is not None:
        used = ["trainee", "measure", *(columns or ("when", "score"))]
        notices += [*sheet.notices, *sheet.unused(used)]
    trainees, _ = list_trainees(archived=True)
    ids = {name_key(known): one.id for one in trainees for known in (one.name, one.id)}
    names = {one.id: one.name for one in trainees}
    scores: dict[str, dict[tuple[str, When], Outcome]] = {}
    for row in sheet.rows:
        who = name_key(row.cells["trainee"])
        trainee_id = ids.get(who)
        if trainee_id is None and len(who) >= SHORTEST_SURE_ID:
            trainee_id = complete_id(who, names, "trainee")
        if trainee_id is None:
            raise sheet.fault(
                row, f"there is no trainee {row.cells['trainee']!r}. `nfb trainees` lists them."
            )
        for new in _row_outcomes(sheet, row, columns):
            old = scores.setdefault(trainee_id, {}).setdefault(
                (name_key(new.measure), new.when), new
            )
            if old.score != new.score:
                raise sheet.fault(row, f"a second {new.when} score for {new.measure}. Keep one.")
    for trainee_id, outcomes in scores.items():
        store_outcomes(trainee_id, outcomes.values())
    return sum(map(len, scores.values()))


def _score_columns(sheet: Sheet) -> dict[str, When]:
    """Return the columns of before and after scores, or none if the table has when and score."""
    columns = {key: when for key, when in _SPELLINGS.items() if key in sheet.titles}
    for key, when in _LONGER_SPELLINGS.items():
        if key in sheet.titles and when not in columns.values():
            columns[key] = when
    if {"when", "score"} <= sheet.titles.keys():
        is_named_so = all(column_key(sheet.titles[key]) == key for key in ("when", "score"))
        if is_named_so or not columns:
            return {}
    if not columns:
        raise NfbError(
            f"{sheet.path} needs the columns before and after, or when and score. "
            f"It has {listing(map(repr, sheet.titles.values()))}."
        )
    return columns


def _row_outcomes(sheet: Sheet, row: Row, columns: dict[str, When]) -> list[Outcome]:
    """Read a row's scores from `columns` or, given none, from when and score."""
    if not columns:
        written = column_key(row.cells["when"])
        when = _SPELLINGS.get(written) or _LONGER_SPELLINGS.get(written)
        if when is None:
            raise sheet.fault(row, f"when is {row.cells['when']!r}. Write before or after.")
        columns = {"score": when}
    if not row.cells["measure"]:
        raise sheet.fault(row, "the measure is missing. Fill it in.")
    scores = {when: sheet.number(row, column) for column, when in columns.items()}
    measure = row.cells["measure"]
    return [make_outcome(measure, when, one) for when, one in scores.items() if one is not None]
