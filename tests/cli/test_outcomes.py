import json

from benchmarks.made_records import write_trainee
from tests.cli.commands import run


def test_scores_are_entered_imported_tested_and_removed(tmp_path):
    for name in "ABC":
        write_trainee(f"id{name}".lower(), name, [])
    assert "-2" in run("outcomes", "set", "A", "Checklist", "--before", 9, "--after", 7).stdout
    table = "trainee,measure,before,after\nB,checklist,8,7\nC,Checklist,9,6\nC,Other,1,2\n"
    (tmp_path / "scores.csv").write_text(table, encoding="utf-8")
    assert run("outcomes", "import", "scores.csv").stdout.strip() == "Stored 6 scores."
    run("outcomes", "remove", "C", "other")
    [test] = json.loads(run("outcomes", "--json").stdout)["tests"]
    assert (test["measure"], test["n"], round(test["t"], 3)) == ("Checklist", 3, -3.464)
