"""Damage in a data folder is mended or named, and never ends a command in a traceback."""

import io
import json
import random
import shutil
from contextlib import chdir, redirect_stderr, redirect_stdout
from datetime import UTC, datetime

import numpy as np
import pytest
from typer.main import get_command

from nfb_tui.cli.app import app
from nfb_tui.errors import user_errors
from nfb_tui.importing.recordings import ImportSettings, import_files, select_files
from nfb_tui.importing.repair import repair_sessions
from nfb_tui.records.sessions import edit_summary, load_sessions, open_session, session_folders
from nfb_tui.records.trainees import create_trainee
from nfb_tui.session.simulation import simulate_session
from sources import InputOptions
from tests.engine import rig

COMMAND = get_command(app)  # Building it takes longer than most commands here do.
BAD_VALUES = ("NaN", "0", "-1", "1e308", "null", '"x"', "[]", "{}", "true")


@pytest.fixture(scope="module")
def intact(tmp_path_factory):
    """A data folder with a trainee who has a session and an imported recording."""
    root = tmp_path_factory.mktemp("intact")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NFB_HOME", str(root / "home"))
        trainee_id, day = create_trainee("Ann").id, datetime(2026, 1, 5, tzinfo=UTC)
        simulate_session(trainee_id=trainee_id, started=day, seed=1, baseline_s=12, duration_s=40)
        np.savetxt(root / "eeg.csv", rig.signal(70), "%.2f", ",", header="Fz,EOG", comments="")
        options = InputOptions(rate_hz=250, unit="uV")
        chosen = select_files([root / "eeg.csv"], ["2026-01-09"], trainee_id, options)
        import_files(chosen.files, trainee_id, ImportSettings(options=options))
    return root / "home"


@pytest.fixture
def folders(intact, home):
    shutil.copytree(intact, home)
    return sorted(home.glob("trainees/*/sessions/*"))


@pytest.mark.parametrize("which", [0, 1], ids=["run", "imported"])
@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[::-1].replace(".", ",", 1)[::-1],
        lambda text: text[: text.rindex("\n", 0, -1) + 1],
        lambda text: None,
    ],
    ids=["decimal comma", "cut", "missing"],
)
def test_minutes_are_rebuilt_and_the_damaged_file_is_kept(folders, which, spoil):
    path, before = folders[which] / "minutes.csv", open_session(folders[which]).minutes
    damaged = spoil(path.read_text("utf-8"))
    path.unlink() if damaged is None else path.write_text(damaged, "utf-8")
    (report,) = repair_sessions(folders)
    assert report.startswith(str(path))
    for row, expected in zip(open_session(folders[which]).minutes, before, strict=True):
        assert vars(row) == pytest.approx(vars(expected), rel=0.01)
    assert damaged is None or path.with_suffix(".csv.damaged").read_text("utf-8") == damaged
    assert repair_sessions(folders, with_feedback=True) == []


def test_feedback_is_rebuilt_too(folders):
    path = folders[0] / "feedback.csv"
    before = rig.table(path)
    path.write_bytes(path.read_bytes()[:5000])
    assert len(repair_sessions(folders, with_feedback=True)) == 1
    assert [row["t"] for row in rig.table(path)] == [row["t"] for row in before]


def test_a_hole_in_feedback_is_rebuilt_despite_a_cut_note_after_the_end(folders):
    path = folders[0] / "feedback.csv"
    lines = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(b"".join(lines[:500] + lines[900:]))
    with (folders[0] / "events.jsonl").open("a", encoding="utf-8") as file:
        file.write('{"t": 52, "type": "no')
    repair_sessions(folders, with_feedback=True)
    assert len(path.read_bytes().splitlines()) == len(lines)


@pytest.mark.parametrize("kept_bytes", [None, 50_000])
def test_a_missing_or_cut_signal_is_named(folders, home, kept_bytes):
    path = folders[0] / "raw.bdf"
    path.write_bytes(path.read_bytes()[:kept_bytes]) if kept_bytes else path.unlink()
    assert f"{path} is missing or cut" in outcome(home, "sessions", "show", str(folders[0]))[1]


def test_a_session_copied_to_another_trainee_counts_once_and_a_moved_one_counts(folders, home):
    other = create_trainee("Bea").id
    shutil.copytree(folders[0], home / "trainees" / other / "sessions" / folders[0].name)
    sessions, (problem,) = load_sessions(session_folders(other))
    assert not sessions
    assert f"is a copy of {folders[0]}" in problem
    shutil.rmtree(folders[0])
    assert len(load_sessions(session_folders(other))[0]) == 1


@pytest.mark.parametrize("name", ["minutes.csv", "feedback.csv"])
def test_a_cut_off_session_that_also_lost_a_table_keeps_its_length(folders, home, name):
    with edit_summary(folders[0]) as summary:
        summary.ended = "running"
    (folders[0] / name).unlink()
    assert "was missing, and is rebuilt" in outcome(home, "sessions", "show", str(folders[0]))[1]
    session = open_session(folders[0])
    assert session.summary.seconds == pytest.approx(52, abs=1.1)
    assert session.summary.trials[0].seconds == pytest.approx(40, abs=0.1)


def damage(path, chance):
    content = path.read_bytes()
    at, lines = chance.randrange(len(content)), content.splitlines(keepends=True)
    line = chance.randrange(len(lines))
    match chance.choice(["cut", "zeros", "garbage", "remove", "line", "twice", "copy", "value"]):
        case "cut":
            path.write_bytes(content[:at])
        case "zeros":
            path.write_bytes(content[:at].ljust(len(content), b"\0"))
        case "garbage":
            path.write_bytes(content[:at] + chance.randbytes(40) + content[at + 40 :])
        case "remove":
            path.unlink()
        case "line":
            path.write_bytes(b"".join([*lines[:line], b"[1]\n", *lines[line + 1 :]]))
        case "twice" if path.suffix == ".csv":
            path.write_bytes(content + lines[-1])
        case "copy":
            shutil.copytree(path.parent, f"{path.parent} copy", dirs_exist_ok=True)
        case _:
            path.write_bytes(content.replace(b'"seconds": ', b'"seconds": NaN, "was": '))


def outcome(home, *arguments):
    """What a command printed and what it warned of. Any error is one that a user can mend."""
    with (
        chdir(home.parent),
        redirect_stdout(io.StringIO()) as printed,
        redirect_stderr(io.StringIO()) as warned,
    ):
        try:
            assert not COMMAND.main(arguments, standalone_mode=False)
        except user_errors() as error:
            warned.write(str(error))
    return printed.getvalue(), warned.getvalue()


def results(home):
    """Each command's result, with what it said about the data folder."""
    (home.parent / "all.csv").unlink(missing_ok=True)
    exported = outcome(home, "export", "--out", "all.csv")[1]
    table = (home.parent / "all.csv").read_bytes() if (home.parent / "all.csv").exists() else b""
    return [(table, exported), outcome(home, "stats", "--trainee", "Ann", "--json")]


@pytest.mark.parametrize("seed", range(40))
def test_random_damage_never_changes_a_result_without_a_notice(folders, home, seed):
    before, chance = results(home), random.Random(seed)
    files = [one for one in sorted(home.rglob("*")) if one.is_file() and one.name[0] != "."]
    for path in chance.sample(files, 2):
        damage(path, chance)
    after = results(home)
    # A table is rebuilt by the first command that needs it, so its notice counts for the rest.
    for at, (result, _) in enumerate(after):
        assert result == before[at][0] or any(str(home) in said for _, said in after[: at + 1])
    for arguments in (["sessions"], ["trainees"], ["sessions", "show", str(folders[0])]):
        outcome(home, *arguments)


def leaves(value):
    """Every container and key in a JSON value."""
    items = value.items() if isinstance(value, dict) else enumerate(value)
    for key, item in items:
        yield value, key
        yield from leaves(item) if isinstance(item, dict | list) else ()


@pytest.mark.parametrize("seed", range(6))
def test_no_bad_value_ends_a_command_in_a_traceback(folders, home, seed):
    chance = random.Random(seed)
    for _ in range(12):
        path = chance.choice([folders[0] / "session.json"] * 5 + [*home.glob("*/*/trainee.json")])
        content = path.read_bytes()
        document = json.loads(content)
        container, key = chance.choice(list(leaves(document)))
        container[key] = json.loads(chance.choice(BAD_VALUES))
        path.write_text(json.dumps(document), "utf-8")
        results(home)
        outcome(home, "sessions", "show", str(folders[0]))
        assert outcome(home, "sessions", "--json")[0]
        path.write_bytes(content)
