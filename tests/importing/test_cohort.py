import pytest

from nfb_tui.assessment.groups import form_groups
from nfb_tui.assessment.method import AssessmentSettings
from nfb_tui.assessment.recording import assess_recording
from nfb_tui.errors import NfbError
from nfb_tui.importing.cohort import Member, gather_members, read_cohort
from tests.made_inputs import write_edf


def test_a_person_with_two_recordings_counts_once(tmp_path):
    results = [
        assess_recording(
            Member(write_edf(tmp_path / f"{at}.edf", theta_uv=uv), who, "g"), AssessmentSettings()
        )
        for at, (who, uv) in enumerate([("p", 5), ("p", 10), ("q", 20)])
    ]
    a, b, c = (result.sites["Cz"].means["theta_low_beta"] for result in results)
    [group] = form_groups(results)
    assert group.grand_mean(("Cz", "theta_low_beta")) == pytest.approx(((a + b) / 2 + c) / 2)


def test_a_cohort_is_told_from_a_recording_in_text(tmp_path):
    (tmp_path / "list.csv").write_text("File;Person;Label\nsub\\a.edf;p;X\nb.edf;q;x\n", "utf-16")
    (tmp_path / "eeg.csv").write_text("Fz,Cz\n1,2\n", "utf-8")
    members = gather_members([tmp_path / "list.csv", tmp_path / "eeg.csv"])
    assert [(one.path.relative_to(tmp_path).as_posix(), one.label) for one in members] == [
        ("sub/a.edf", "X"),
        ("b.edf", "X"),
        ("eeg.csv", None),
    ]


def test_a_person_with_two_labels_is_refused(tmp_path):
    (tmp_path / "list.csv").write_text("file,person,label\na,p,X\nb,p,Y\n", "utf-8")
    with pytest.raises(NfbError, match="line 3: p is labelled both"):
        read_cohort(tmp_path / "list.csv")


@pytest.mark.parametrize("header", ["file,person,group", "File name,Subject,Diagnosis"])
def test_columns_go_by_their_usual_names_and_an_ignored_one_is_named(tmp_path, header):
    (tmp_path / "list.csv").write_text(f"{header},age\na.edf,Zoë,X,9\nb.edf,ZOË,x,9\n", "utf-8")
    notices = []
    members = gather_members([tmp_path / "list.csv"], notices)
    assert [(one.person, one.label) for one in members] == [("Zoë", "X")] * 2
    assert "the column 'age'" in notices[0]


@pytest.mark.parametrize("text", ["Filename,a.csv\nFz,Cz\n1,2\n", "Fz,path\n1,a.csv\n2,a.csv\n"])
def test_a_recording_that_names_its_file_is_no_cohort(tmp_path, text):
    (tmp_path / "eeg.csv").write_text(text, "utf-8")
    assert [one.path.name for one in gather_members([tmp_path / "eeg.csv"])] == ["eeg.csv"]
