import shutil

import pytest

from nfb_tui.errors import NfbError
from nfb_tui.importing.outcome_table import import_outcomes
from nfb_tui.records.liveness import hold
from nfb_tui.records.sessions import edit_summary, open_session, session_folders
from nfb_tui.records.trainees import require_trainee
from tests.backup.homes import FORMAT_1, SESSION, TRAINEE, add_session, contents, filled, folder
from tests.cli.commands import refusal, run


@pytest.fixture(autouse=True)
def stored(home):
    filled(home)


def test_a_deleted_session_comes_back_as_it_was(home):
    before = contents(home)
    with hold(folder(home)):
        assert "still open" in refusal("sessions", "delete", SESSION)
    run("sessions", "delete", "202612")
    assert SESSION not in run("sessions").stdout
    assert SESSION in run("sessions", "--deleted", "--trainee", "23fd").stdout
    assert "sessions restore" in refusal("sessions", "show", SESSION)
    assert "sessions restore" in refusal("report", SESSION)
    assert "no session to export" in refusal("export")
    run("sessions", "restore", "202612")
    assert contents(home) == before


def test_only_a_session_of_the_data_folder_can_be_deleted(tmp_path):
    shutil.copytree(folder(FORMAT_1), tmp_path / "mine")
    assert "no session" in refusal("sessions", "delete", "mine")


def test_deleting_a_trainee_takes_their_deleted_sessions(home):
    run("sessions", "delete", SESSION)
    run("trainees", "delete", "23fd", "--yes")
    assert not list(home.rglob("raw.bdf"))


def test_an_ambiguous_start_of_an_id_lists_the_matches(home):
    other = add_session(home, 21).name
    assert f"{SESSION}\n  {other}" in refusal("sessions", "show", "2026122")
    assert other in run("sessions", "show", "20261221").stdout
    assert other in refusal("export", "2026122")
    assert "sessions.csv" in run("export", "20261221").stdout
    twin = home / "trainees" / "23fd00000000"
    twin.mkdir()
    text = (home / "trainees" / TRAINEE / "trainee.json").read_text()
    (twin / "trainee.json").write_text(text.replace(TRAINEE, twin.name).replace("Trainee A", "Bo"))
    assert f"23fd00000000  Bo\n  {TRAINEE}  Trainee A" in refusal("trainees", "archive", "23fd")
    assert "no trainee" in refusal("trainees", "archive", "23f")
    named_so = run("trainees", "add", "23fd").stdout.strip()
    assert require_trainee("23fd").id == named_so


def test_an_imported_session_folder_is_whole_and_counts_once(home):
    assert "whole" in run("import", folder(home), "--trainee", "Bo").stderr
    (copy,) = session_folders(require_trainee("Bo").id)
    new, old = contents(copy), contents(folder(home))
    assert [name for name in old if new[name] != old[name]] == ["session.json"]
    assert open_session(copy).summary.trials == open_session(folder(home)).summary.trials
    assert "is a copy" not in run("sessions").stderr
    for name in ("Bo", "Trainee A"):
        assert "already" in refusal("import", folder(home), "--trainee", name)


def test_importing_only_a_sessions_signal_says_what_is_lost(home):
    said = run("import", folder(home), "--trainee", "Bo", "--protocol", "theta-beta").stderr
    assert "notes and answers are left behind" in said


def test_an_imported_sitting_brings_its_later_parts(home, tmp_path):
    shutil.copytree(folder(home), tmp_path / "out")
    second = add_session(home, 21)
    (second / "raw.bdf").unlink()
    with edit_summary(second) as summary:
        summary.continues = SESSION
    shutil.copytree(second, tmp_path / "out" / "part-2")
    run("import", "out", "--trainee", "Bo")
    one, two = map(open_session, session_folders(require_trainee("Bo").id))
    assert two.summary.continues == one.summary.id != SESSION
    assert not (one.folder / "part-2").exists()


def test_importing_a_session_that_was_cut_off_leaves_the_course_alone(home):
    with edit_summary(folder(home)) as summary:
        summary.ended, summary.course_session = "running", 17
    run("import", folder(home), "--trainee", "Bo")
    bo = require_trainee("Bo")
    summary = open_session(session_folders(bo.id)[0]).summary
    assert (summary.ended, summary.trainee) == ("cut_off", bo.id)
    assert bo.courses == bo.on_simulator.courses == {}


def test_a_new_name_is_not_taken_for_the_start_of_an_id(home, tmp_path):
    (tmp_path / "scores.csv").write_text("trainee,measure,when,score\n23FD,Test,before,1\n")
    before = contents(home)
    assert "may be a new name" in refusal("import", folder(home), "--trainee", "23FD")
    assert "may be a new name" in refusal("run", "--source", "sim", "--fast", "--trainee", "23FD")
    with pytest.raises(NfbError, match="no trainee"):
        import_outcomes(tmp_path / "scores.csv")
    assert contents(home) == before
    assert "already" in refusal("import", folder(home), "--trainee", TRAINEE[:6])
