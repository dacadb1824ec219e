import hashlib
from datetime import date

import edfio
import pytest

from nfb_tui.records.trainees import find_trainee
from nfb_tui.review.progress.history import load_history
from sources.files import open_recording
from sources.recording import Recording
from tests.cli.commands import refusal, run
from tests.made_inputs import write_edf


def test_recordings_become_sessions_in_the_order_of_their_dates_and_only_once(tmp_path, no_workers):
    late = write_edf(tmp_path / "a-2024-06-01.edf", theta_uv=10, seconds=60)
    early = write_edf(tmp_path / "b-2024-05-01.edf", theta_uv=20, seconds=60)
    assert "lost.edf" in run("import", late, "lost.edf", early, "--trainee", "A").stderr
    assert "already" in refusal("import", late, "--trainee", "A")
    first, second = load_history(find_trainee("A").id).sessions
    assert (first.session.summary.started.month, first.session.summary.ended) == (5, "imported")
    assert second.value / first.value == pytest.approx(4, rel=0.1)


def test_a_failed_import_leaves_no_trainee():
    refusal("import", "lost.edf", "--trainee", "A")
    assert find_trainee("A") is None


def test_a_copy_counts_once_and_the_header_gives_the_date(tmp_path, no_workers):
    edf = edfio.read_edf(write_edf(tmp_path / "plain.edf"), lazy_load_data=False)
    edf.recording = edfio.Recording(startdate=date(2024, 5, 6))
    for name in ("first.edf", "copy.edf"):
        edf.write(tmp_path / name)
    result = run("import", tmp_path / "first.edf", tmp_path / "copy.edf", "--trainee", "A")
    assert "copy.edf is the same recording as" in result.stderr
    assert "its header" in result.stdout
    [only] = load_history(find_trainee("A").id).sessions
    assert only.session.summary.started.date() == date(2024, 5, 6)


def test_a_recording_is_read_a_block_at_a_time_and_keeps_its_fingerprint(tmp_path, monkeypatch):
    path = write_edf(tmp_path / "long.edf", seconds=150)
    digest = hashlib.sha256(open_recording(path).read(stop=10_000).tobytes()).hexdigest()
    lengths, read = [], Recording.read

    def watched(*arguments, **named):
        samples = read(*arguments, **named)
        lengths.append(len(samples))
        return samples

    monkeypatch.setattr(Recording, "read", watched)
    run("import", path, "--trainee", "A")
    assert max(lengths) <= 61 * 128
    [only] = load_history(find_trainee("A").id).sessions
    assert only.session.summary.imported_fingerprint == f"{150 * 128}-{digest[:16]}"
