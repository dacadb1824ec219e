import pytest
from textual.widgets import Input

from nfb_tui.console.review import AssessScreen, SessionReviewScreen, TraineeReviewScreen
from tests.console.review.host import SIZES, ScreenHost, press, settle, write_example
from tests.made_inputs import write_edf

pytestmark = pytest.mark.parametrize("size", SIZES, ids=["80x24", "140x40"])


@pytest.fixture
def compare(snap_compare, size, monkeypatch):
    """The small size in the dark theme, and the large one in the light."""
    monkeypatch.delenv("NO_COLOR", raising=False)

    def compare(screen, *keys):
        async def prepare(pilot):
            for field in screen.query(Input):
                field.cursor_blink = False
            await settle(pilot)
            await press(pilot, *keys)

        theme = "textual-dark" if size == SIZES[0] else "textual-light"
        return snap_compare(ScreenHost(screen, theme), terminal_size=size, run_before=prepare)

    return compare


def test_trainee(compare):
    write_example()
    assert compare(TraineeReviewScreen("a1"))


def test_session(compare):
    assert compare(SessionReviewScreen(write_example()))


def test_assessment(compare, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_edf(tmp_path / "rest.edf")
    assert compare(AssessScreen(), "tab", "space", "ctrl+r")
