import numpy as np
import openpyxl
import pytest

from nfb_tui.console.review import SessionReviewScreen
from nfb_tui.engine.commands import SetBand
from nfb_tui.review.export.files import export
from nfb_tui.review.present.pages import session_page
from nfb_tui.review.progress.crossover import find_crossovers
from nfb_tui.review.subjects import load_subject
from tests.cli.test_export import rows_of
from tests.console.review.host import drive, press, visible_text
from tests.reporting.parsed_page import ParsedPage
from tests.review.recorded import RATE, made_eeg, record, sine


def test_two_signals_show_and_export_their_bands_moves_and_the_bad_electrode(tmp_path):
    record(0, made_eeg(46))
    export([load_subject(None)], tmp_path / "before")
    samples = made_eeg(60) * (1, 1.5)
    samples[40 * RATE : 50 * RATE, 1] = 0
    session = record(1, samples, "beta-smr", "C3,C4", script=((20, SetBand("smr", 11, 14)),))
    page = ParsedPage(session_page(session))
    for text in ("ratios at C3", "ratios at C4", "SMR moved from 12-15 Hz to 11-14 Hz"):
        assert text in page.text
    assert "SMR 11-14 Hz" in page.figures[0]

    export([load_subject(None)], tmp_path / "after")
    before = {path.name: path.read_bytes() for path in (tmp_path / "before").glob("*.csv")}
    assert before.keys() == {"minutes.csv", "sessions.csv", "trials.csv"}
    for name in ("minutes.csv", "sessions.csv"):
        assert (tmp_path / "after" / name).read_bytes().startswith(before[name])
    others = rows_of(tmp_path / "after/other_minutes.csv")
    assert {(row["session"], row["signal"], row["site"]) for row in others} == {("2", "2", "C4")}
    assert float(others[1]["alpha_uv2"]) == pytest.approx(session.minutes_of(1)[1].alpha_uv2)
    held = rows_of(tmp_path / "after/gate.csv")
    assert {row["electrode"] for row in held} == {"C4"}
    assert sum(float(row["seconds"]) for row in held) == pytest.approx(10, abs=1.5)
    assert "Other minutes" in openpyxl.load_workbook(tmp_path / "after/sessions.xlsx").sheetnames

    async def script(pilot):
        await press(pilot, "2")
        assert "C3: 0:00 (0.0 %)" in visible_text(pilot.app)
        await press(pilot, "3")
        assert "at C4: SMR 12-15 Hz (moved to 11-14 Hz)" in visible_text(pilot.app)

    drive(SessionReviewScreen(session.folder), script)


def test_crossovers_are_the_clean_time_with_theta_above_alpha():
    t_s = np.arange(132 * RATE)[:, None] / RATE
    theta = sine(132, 6.5, 16) * ((t_s > 42) & (t_s < 72))
    slow = sine(132, 3, 25) * (t_s > 102)
    session = record(0, made_eeg(132) / 2 + sine(132, 9.5, 10) + theta + slow, "alpha-theta")
    found = find_crossovers(session)
    assert found.lengths_s == pytest.approx([30], abs=3)
    assert found.percent == pytest.approx(100 * 30 / session.summary.trials[0].clean_seconds, abs=3)
    assert np.nanmedian(found.alpha_uv) == pytest.approx(10 / 2**0.5, rel=0.15)
    page = ParsedPage(session_page(session))
    assert "slow waves suggested sleep" in page.text
    assert all(word in page.figures[1] for word in ("crossover", "theta", "sleep"))

    async def script(pilot):
        await press(pilot, "5")
        assert "with 1 crossover" in " ".join(visible_text(pilot.app).split())

    drive(SessionReviewScreen(session.folder), script, (80, 24))
