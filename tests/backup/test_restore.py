import shutil
from zipfile import ZipFile

import pytest

from nfb_tui.backup.archive import Archive
from nfb_tui.backup.restore import restore_backup
from nfb_tui.backup.write import write_backup
from nfb_tui.errors import NfbError
from nfb_tui.records.deleted import bring_back, delete_session
from nfb_tui.records.events import NoteEvent
from nfb_tui.records.liveness import hold
from nfb_tui.records.sessions import (
    add_note,
    deleted_folders,
    edit_summary,
    mark_trial,
    open_session,
    session_folders,
)
from nfb_tui.records.trainees import Choices, Outcome, create_trainee, edit_trainee, require_trainee
from profiles.loader import load
from profiles.plan import Plan
from profiles.protocol import Protocol
from tests.backup.homes import SESSION, TRAINEE, add_session, contents, filled, folder, use
from tests.cli.commands import run


@pytest.fixture
def family(home):
    return filled(home)


@pytest.fixture
def operator(tmp_path):
    return tmp_path / "operator"


def send(source, target):
    """Pass the one file on, check that a second restore adds nothing, and give what was said."""
    file = source.parent / "passed.zip"
    use(source)
    write_backup(file, [TRAINEE])
    use(target)
    restored = restore_backup(file)
    after = contents(target)
    assert restore_backup(file).added[0].startswith("Nothing was added")
    assert contents(target) == after
    return " ".join(restored.added + restored.remarks)


def notes(home):
    return sorted(one.text for one in open_session(folder(home)).events if type(one) is NoteEvent)


def marks(home):
    return [trial.bad for trial in open_session(folder(home)).summary.trials]


def test_a_moved_trainee_has_every_file_and_the_same_export(family, operator, tmp_path):
    (folder(family) / "photos").mkdir()
    (folder(family) / "photos" / "cap é.txt").write_text("Fz")
    cache = family / "trainees" / TRAINEE / "cache"
    cache.mkdir()
    (cache / "old.json").write_text("{}")
    create_trainee("Someone else")
    run("export", "Trainee A", "--names", "--out", "before")
    assert "1 trainee, 1 session" in run("backup", "--trainee", "23fd", "--out", "a.zip").stdout
    use(operator)
    assert "added 1 new trainee and 1 session" in run("restore", "a.zip").stdout
    run("export", "--names", "--out", "after")
    assert contents(folder(operator)) == contents(folder(family))
    before, after = contents(tmp_path / "before"), contents(tmp_path / "after")
    assert before == after
    with ZipFile(tmp_path / "after" / "sessions.xlsx") as book:
        assert b"2000-01-01" in book.read("docProps/core.xml")
    with ZipFile(tmp_path / "a.zip") as packed:
        assert not [name for name in packed.namelist() if "cache" in name or "lock" in name]
    assert [one.name for one in (operator / "trainees").iterdir()] == [TRAINEE]
    assert load(Protocol, "own-ratio", operator) == load(Protocol, "own-ratio", family)


def test_work_on_both_sides_ends_up_on_both(family, operator):
    send(family, operator)
    old_notes = notes(operator)
    add_session(operator, 21)
    add_note(folder(operator), "looks tired")
    mark_trial(folder(operator), 2, "loose cable")
    with edit_trainee(TRAINEE) as trainee:
        trainee.outcomes.append(Outcome(measure="score", when="after", score=15))
        trainee.games["flight"] = {"stars": 9, "flights": 2, "last": {"seed": 9}}
    use(family)
    add_session(family, 22)
    add_note(folder(family), "had a cold")
    add_note(folder(family), "had a cold")
    with edit_trainee(TRAINEE) as trainee:
        trainee.courses["brief"] = 2
        trainee.games["flight"] = {"stars": 4, "flights": 3, "last": {"seed": 1}}
    assert "1 session, 1 score, 1 game result, 1 note and 1 trial mark" in send(operator, family)
    send(family, operator)
    for side in (family, operator):
        use(side)
        trainee = require_trainee(TRAINEE)
        assert len(session_folders(TRAINEE)) == 3
        assert notes(side) == sorted([*old_notes, "had a cold", "had a cold", "looks tired"])
        assert marks(side)[1] == "loose cable"
        assert [one.score for one in trainee.outcomes] == [21, 15]
        assert trainee.courses == {"brief": 2}
        assert trainee.games["flight"] == {"stars": 9, "flights": 3, "last": {"seed": 1}}
    mark_trial(folder(operator), 2, None)
    send(operator, family)
    assert marks(family)[1] is None


def test_where_both_changed_a_thing_ours_stays_and_that_is_said(family, operator):
    send(family, operator)
    for side, reason, score in ((family, "sneezed", 1), (operator, "cable", 2)):
        use(side)
        mark_trial(folder(side), 1, reason)
        with edit_trainee(TRAINEE) as trainee:
            trainee.outcomes[0].score, trainee.courses["brief"] = score, score
    before = contents(family)
    said = send(operator, family)
    assert contents(family) == before
    assert "(sneezed) here" in said
    assert "Score score before training is 1 here" in said
    assert "next session of brief is 2 here" in said


def test_two_trainees_of_one_name_stay_two(family, operator):
    use(operator)
    other = create_trainee("trainee a")
    assert "called Trainee A (2)" in send(family, operator)
    assert require_trainee("Trainee A").id == other.id
    send(operator, family)
    assert require_trainee("Trainee A").id == TRAINEE


def test_files_by_path_and_of_a_taken_name_arrive_and_do_not_multiply(family, operator, tmp_path):
    elsewhere = tmp_path / "desktop"
    elsewhere.mkdir()
    shutil.move(family / "profiles" / "own-level.toml", elsewhere / "easy.toml")
    plan = (family / "plans" / "brief.toml").read_text()
    (family / "plans" / "brief.toml").unlink()
    (elsewhere / "brief.toml").write_text(
        f"protocol = 'own-ratio' # ours\n{plan}profile = '{elsewhere / 'easy.toml'}'\n"
    )
    with edit_trainee(TRAINEE) as trainee:
        trainee.choices.plan = str(elsewhere / "brief.toml")
    for name in ("protocols/own-ratio.toml", "plans/brief.toml"):
        (operator / name).parent.mkdir(parents=True)
        (operator / name).write_text("title = 'Another'")
    assert "added as own-ratio-2" in send(family, operator)
    trainee = require_trainee(TRAINEE)
    assert (trainee.choices.protocol, trainee.choices.plan) == ("own-ratio-2", "brief-2")
    assert trainee.next_session("brief-2", simulated=True) == 2
    arrived = load(Plan, "brief-2", operator)
    assert (arrived.protocol, arrived.stages[0].profile) == ("own-ratio-2", "easy-2")
    assert (operator / "protocols" / "own-ratio.toml").read_text() == "title = 'Another'"
    send(operator, family)
    assert require_trainee(TRAINEE).courses == {"brief": 1}
    settled = contents(family), contents(operator)
    send(family, operator)
    send(operator, family)
    assert (contents(family), contents(operator)) == settled


def test_a_running_session_is_left_out_and_left_alone(family, operator, tmp_path):
    with hold(add_session(family, 21)):
        assert "still running" in write_backup(tmp_path / "a.zip").remarks[0]
        send(family, operator)
    assert len(session_folders(TRAINEE)) == 1
    add_note(folder(operator), "later")
    with hold(folder(family)):
        assert "open in a console" in send(operator, family)
    assert "later" not in notes(family)


def test_a_deletion_is_neither_undone_nor_passed_on(family, operator, tmp_path):
    send(family, operator)
    delete_session(SESSION)
    assert "deleted in the backup, but stays here" in send(operator, family)
    assert "stays deleted" in send(family, operator)
    assert (folder(family).exists(), folder(operator).exists()) == (True, False)
    assert "1 deleted session" in send(operator, tmp_path / "third")
    run("sessions", "restore", "2026")
    assert contents(folder(tmp_path / "third")) == contents(folder(family))


def test_damage_here_is_mended_and_the_damaged_files_are_kept(family, tmp_path):
    write_backup(tmp_path / "a.zip")
    whole = contents(family)
    for path in (folder(family) / name for name in ("raw.bdf", "session.json", "events.jsonl")):
        path.write_bytes(path.read_bytes()[:999])
    (folder(family) / "feedback.csv").unlink()
    (family / "trainees" / TRAINEE / "trainee.json").write_text("{")
    restore_backup(tmp_path / "a.zip")
    assert contents(folder(family)).items() >= {
        (name.rpartition("/")[2], one) for name, one in whole.items() if SESSION in name
    }
    assert require_trainee("Trainee A").outcomes[0].score == 21
    assert len(list(family.rglob("*.damaged"))) == 4
    mark_trial(folder(family), 1, "since the backup")
    (folder(family) / "session.json").unlink()
    restore_backup(tmp_path / "a.zip")
    assert marks(family)[0] == "since the backup"


def test_a_remembered_path_carries_only_a_file_of_its_kind(family, tmp_path):
    (tmp_path / "diary.toml").write_text("monday = 'private'")
    with edit_trainee(TRAINEE) as trainee:
        trainee.choices.protocol = str(tmp_path / "diary.toml")
    assert "left out" in write_backup(tmp_path / "a.zip").remarks[0]
    with ZipFile(tmp_path / "a.zip") as packed:
        assert not [name for name in packed.namelist() if "diary" in name]


def test_a_trainee_who_has_not_trained_here_gets_the_other_sides_choices(family, operator):
    send(family, operator)
    with edit_trainee(TRAINEE) as trainee:
        trainee.choices = Choices()
    send(family, operator)
    assert require_trainee(TRAINEE).choices.plan == "brief"


def test_a_failure_leaves_no_half_session_and_a_second_try_finishes(
    family, operator, tmp_path, monkeypatch
):
    add_session(family, 21)
    write_backup(tmp_path / "a.zip")
    extract = Archive.extract

    def fill_the_disk(self, name, target):
        if name.endswith("abcdef/raw.bdf"):
            raise OSError(28, "No space left on device")
        extract(self, name, target)

    use(operator)
    with monkeypatch.context() as patch:
        patch.setattr(Archive, "extract", fill_the_disk)
        with pytest.raises(NfbError, match=r"No space.*Run it again"):
            restore_backup(tmp_path / "a.zip")
    assert not [name for name in contents(operator) if "abcdef" in name or "restoring" in name]
    restore_backup(tmp_path / "a.zip")
    assert contents(folder(operator).parent) == contents(folder(family).parent)


def test_a_backup_never_replaces_a_file_that_holds_more(family, operator, tmp_path):
    send(family, operator)
    add_note(folder(operator), "only in the file")
    write_backup(tmp_path / "passed.zip")
    (tmp_path / "photos.zip").write_text("ours")
    before = contents(tmp_path)
    use(family)
    with pytest.raises(NfbError, match="Restore it first"):
        write_backup(tmp_path / "passed.zip")
    with pytest.raises(NfbError, match="left alone"):
        write_backup(tmp_path / "photos.zip")
    assert contents(tmp_path) == before


def test_a_backup_never_replaces_the_last_good_copy_of_a_recording(family, tmp_path):
    file, raw = tmp_path / "weekly.zip", folder(family) / "raw.bdf"
    write_backup(file)
    before = file.read_bytes()
    raw.write_bytes(raw.read_bytes()[:-2000] + bytes(2000))
    with pytest.raises(NfbError, match="may be damaged"):
        write_backup(file)
    assert file.read_bytes() == before


def test_a_recording_that_both_sides_imported_counts_once(family, operator):
    send(family, operator)
    for side, day in ((family, 21), (operator, 22)):
        with edit_summary(add_session(side, day)) as summary:
            summary.imported_fingerprint = "the same"
    for source, target in ((family, operator), (operator, family)):
        assert "same recording" in send(source, target)
        assert (len(session_folders(TRAINEE)), len(deleted_folders(TRAINEE))) == (2, 1)
    with pytest.raises(NfbError, match="count twice"):
        bring_back("20261222")
    delete_session("20261221")
    assert bring_back("20261222").is_dir()


def test_deleted_sessions_are_backed_up_though_their_trainees_file_is_lost(family, tmp_path):
    delete_session(SESSION)
    (family / "trainees" / TRAINEE / "trainee.json").unlink()
    assert "1 deleted session" in write_backup(tmp_path / "all.zip").summary


def test_junk_at_the_end_of_the_other_sides_files_does_not_replace_ours(family, operator):
    send(family, operator)
    before = contents(family)
    for name in ("session.json", "minutes.csv", "raw.bdf"):
        with (folder(operator) / name).open("ab") as file:
            file.write(bytes(512))
    (family.parent / "passed.zip").unlink()
    send(operator, family)
    assert contents(family) == before
