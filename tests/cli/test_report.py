from benchmarks.made_records import course, write_session, write_trainee
from tests.cli.commands import refusal, run


def test_a_trainee_is_reported_by_id_into_this_folder(tmp_path):
    write_trainee("a1", "Secret Name", course(1, minutes=5, change=0.5))
    assert run("report", "secret name").stdout.strip() == "report-a1.html"
    html = (tmp_path / "report-a1.html").read_text(encoding="utf-8")
    assert "is improving" in html
    assert "Secret" not in html


def test_a_session_is_found_by_its_id(tmp_path):
    write_trainee("a1", "Secret Name", [])
    folder = write_session("a1", 0, [("train", [2, 2])])
    run("report", folder.name, "--names", "--out", "new/s.html")
    assert "Secret Name" in (tmp_path / "new/s.html").read_text(encoding="utf-8")


def test_an_unknown_subject_is_refused():
    assert "'nobody' is no trainee" in refusal("report", "nobody")
