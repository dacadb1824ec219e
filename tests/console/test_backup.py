from nfb_tui.console.backup import BackupScreen
from nfb_tui.console.review import TraineeReviewScreen
from nfb_tui.records.trainees import rename_trainee, require_trainee
from tests.backup.homes import TRAINEE, contents, filled, folder, use
from tests.console.review.host import MARKUP, answer, drive, press, visible_text


def test_a_trainee_is_backed_up_and_restored(home, tmp_path, monkeypatch):
    filled(home)
    rename_trainee(TRAINEE, MARKUP)
    monkeypatch.chdir(tmp_path)

    async def script(pilot):
        await press(pilot, "enter")
        await answer(pilot, "mine")
        assert "Saved 1 trainee, 1 session" in visible_text(pilot.app)
        use(tmp_path / "new")
        await press(pilot, "end", "enter", "enter")
        assert f"{MARKUP}: added 1 new trainee and 1 session" in visible_text(pilot.app)
        (tmp_path / "mine.zip").write_text("spoilt")
        await press(pilot, "enter", "enter")
        assert "is no nfb backup" in visible_text(pilot.app)

    drive(BackupScreen(require_trainee(TRAINEE)), script, (200, 24))
    assert contents(folder(tmp_path / "new")) == contents(folder(home))


def test_the_review_deletes_a_session_and_brings_it_back(home):
    filled(home)

    async def script(pilot):
        await press(pilot, "d", "y")
        assert not folder(home).exists()
        assert "0 sessions" in visible_text(pilot.app)
        await press(pilot, "u", "enter")
        assert "1 session" in visible_text(pilot.app)

    drive(TraineeReviewScreen(TRAINEE), script)
    assert folder(home).exists()
