import json
import stat
import subprocess
import sys

import pytest

from benchmarks.made_records import course, write_trainee
from nfb_tui.errors import NfbError
from nfb_tui.records import trainees
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.start import run_unattended
from tests.cli.commands import refusal, run


@pytest.mark.parametrize("name", ["../../etc", "[bold]A[/]", "北风 مرحبا", "CON", 'a\\b:"c"'])
def test_any_name_is_safe_and_lives_in_one_file(home, name):
    request = SessionRequest(source="sim", trainee=name, baseline_s=4, duration_s=1, fast=True)
    folder = run_unattended(request).folder
    trainee = trainees.require_trainee(name)
    assert folder.parent.parent == home / "trainees" / trainee.id
    written = json.dumps(name, ensure_ascii=False).encode()
    holders = [
        path.name for path in home.rglob("*") if path.is_file() and written in path.read_bytes()
    ]
    assert holders == ["trainee.json"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no permission bits")
def test_the_data_folder_is_private(home):
    trainees.create_trainee("Trainee A")
    assert stat.S_IMODE(home.stat().st_mode) == 0o700


def test_names_are_unique_and_not_empty():
    trainees.create_trainee("Trainee A")
    other = trainees.create_trainee("Trainee B")
    for name in (" trainee  a ", "", "\n", "x" * 81):
        with pytest.raises(NfbError):
            trainees.rename_trainee(other.id, name)
    assert [one.name for one in trainees.list_trainees()[0]] == ["Trainee A", "Trainee B"]


@pytest.mark.parametrize(
    ("content", "reason"), [("{", "damaged"), ('{"format_version": 9}', "Upgrade")]
)
def test_a_file_that_does_not_open_hides_no_other(home, content, reason):
    trainees.create_trainee("Trainee A")
    (home / "trainees" / trainees.create_trainee("Trainee B").id / "trainee.json").write_text(
        content
    )
    found, (problem,) = trainees.list_trainees()
    assert [one.name for one in found] == ["Trainee A"]
    assert reason in problem


def test_two_processes_lose_none_of_each_others_changes():
    trainee = trainees.create_trainee("Trainee A")
    code = (
        "from nfb_tui.records.trainees import edit_trainee\n"
        "for _ in range(40):\n"
        f"    with edit_trainee({trainee.id!r}) as one:\n"
        "        one.courses['short'] = one.courses.get('short', 0) + 1\n"
    )
    processes = [subprocess.Popen([sys.executable, "-c", code]) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    assert trainees.require_trainee("Trainee A").courses == {"short": 80}


def test_the_command_line_adds_renames_archives_and_deletes(nfb, home):
    trainee_id = nfb("trainees", "add", "Trainee A").stdout.strip()
    nfb("trainees", "rename", "trainee a", "Trainee B")
    nfb("trainees", "label", "Trainee B", "responder")
    nfb("trainees", "archive", trainee_id)
    assert json.loads(nfb("trainees", "--json").stdout) == []
    assert "Trainee B (archived) (responder)" in nfb("trainees", "--all").stdout
    nfb("trainees", "delete", "Trainee B", fails=True)
    assert (home / "trainees" / trainee_id).exists()
    nfb("trainees", "delete", "Trainee B", "--yes")
    assert not (home / "trainees" / trainee_id).exists()


@pytest.mark.parametrize("keep", [100, 0, None], ids=["cut", "empty", "missing"])
def test_a_damaged_trainee_is_not_made_twice_nor_hidden_and_can_be_written_anew(home, keep):
    write_trainee("a1", "Ann", course(0, sessions=2, minutes=2))
    path = home / "trainees/a1/trainee.json"
    left = path.read_bytes()[:keep]
    path.unlink() if keep is None else path.write_bytes(left)
    assert str(path) in refusal(
        "run", "--source", "sim", "--headless", "--fast", "--trainee", "ann"
    )
    run("trainees", "add", "Bob")
    assert str(path) in run("export", "--out", "all.csv").stderr
    assert "a1" in (home.parent / "all.csv").read_text(encoding="utf-8")
    run("trainees", "rename", "a1", "Ann")
    assert [(one.id == "a1", one.name) for one in trainees.list_trainees()[0]] == [
        (True, "Ann"),
        (False, "Bob"),
    ]
    assert keep is None or path.with_suffix(".json.damaged").read_bytes() == left
