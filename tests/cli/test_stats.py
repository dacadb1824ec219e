import json

from benchmarks.made_records import course, write_trainee
from tests.cli.commands import refusal, run
from tests.made_inputs import PUBLISHED, published_csv


def test_json_has_the_published_f_values(nfb, tmp_path):
    (tmp_path / "table.csv").write_text(published_csv(), encoding="utf-8")
    result = json.loads(nfb("stats", "table.csv", "--json", "--report", "table.html").stdout)
    for measure, published in PUBLISHED.items():
        session, minute = (result["anova"][measure][factor] for factor in ("session", "minute"))
        assert (round(session["F"], 2), round(minute["F"], 2)) == published[3:]
        assert (session["df"], minute["df"], session["df_error"]) == (11, 24, 264)
        assert session["p"] < session["p_corrected"] < 0.001
    assert "32.39" in (tmp_path / "table.html").read_text(encoding="utf-8")


def test_a_group_leaves_simulated_trainees_out():
    for at in range(4):
        write_trainee(f"id{at}", f"T{at}", course(at, minutes=5, change=0.5), simulated=at == 3)
    done = run("stats", "--all")
    assert "on average over 3 trainees" in done.stdout
    assert "Neighbouring minutes are not independent" in " ".join(done.stdout.split())
    assert "Simulated trainees are left out" in done.stderr


def test_says_what_to_give():
    assert "--trainee" in refusal("stats")
    assert "no file lost.csv" in refusal("stats", "lost.csv")
