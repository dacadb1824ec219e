import json

import pytest

from tests.cli.commands import run
from tests.made_inputs import write_edf


@pytest.mark.slow
def test_a_cohort_is_compared_and_a_bad_file_costs_only_itself(nfb, tmp_path):
    rows = ["file,person,label", "bad.edf,z,High"]
    (tmp_path / "bad.edf").write_bytes(bytes(range(256)))
    for at in range(6):
        write_edf(tmp_path / f"{at}.edf", theta_uv=20 if at % 2 else 10, seed=at)
        rows.append(f"{at}.edf,p{at},{'High' if at % 2 else 'Control'}")
    (tmp_path / "cohort.csv").write_text("\n".join(rows), encoding="utf-8")
    done = nfb("assess", "cohort.csv", "--json", "--report", "groups.html", spawn=True)
    result = json.loads(done.stdout)
    assert [one["file"] for one in result["recordings"]] == [f"{at}.edf" for at in range(6)]
    assert {"file", "iaf_hz", "sites"} <= result["recordings"][0].keys()
    assert result["recordings"][0]["sites"]["Cz"]["theta_low_beta"] == pytest.approx(4, rel=0.15)
    difference = next(one for one in result["differences"] if one["measure"] == "theta_low_beta")
    assert (difference["reference"], difference["auc"]) == ("Control", 1)
    assert difference["percent_difference"] == pytest.approx(300, rel=0.1)
    # Three against three cannot be told from chance, however large the difference.
    assert result["summary"].startswith("No clear difference")
    assert "bad.edf" in done.stderr
    assert "7 of 7" in done.stderr
    assert "Grand means of High" in (tmp_path / "groups.html").read_text(encoding="utf-8")


def test_one_recording_is_described_at_the_sites_asked_for(tmp_path):
    shown = run("assess", write_edf(tmp_path / "a.edf"), "--site", "fz").stdout
    assert shown.startswith("At Fz, theta/low beta is")
    assert "Cz" not in shown
