"""The signal check, the position bar and the summary, where they meet other features."""

import re
import threading
from types import SimpleNamespace

import pytest

from nfb_tui.console.live import summary
from nfb_tui.console.live.sample_buffer import SampleBuffer
from nfb_tui.console.live.signal_state import check_lines
from nfb_tui.console.preferences import save_preferences
from nfb_tui.engine.commands import SetBand
from nfb_tui.errors import NfbError
from nfb_tui.records.trainees import create_trainee
from nfb_tui.session.ipc.messages import PlaybackState
from nfb_tui.session.request import SessionRequest
from sources import Channel, SourceInfo
from tests.console.bench import Bench
from tests.review.recorded import RATE, made_eeg, record


def test_the_signal_check_judges_an_ecg_only_if_it_is_trained():
    channels = (Channel("C3"), Channel("ECG", "other"))
    info = SourceInfo(kind="replay", name="", channels=channels, sampling_rate_hz=RATE)
    samples = SampleBuffer(info)
    samples.add(made_eeg(5) * (1, 100), 5 * RATE)

    def text(trained):
        captions = SimpleNamespace(channel_labels=info.labels, electrodes=[trained])
        return "".join(text for line in check_lines(samples, captions, 76, 8) for text, _ in line)

    assert "ECG" not in text(0)
    assert "Every channel looks good" in text(0)
    assert "✗" in text(1)


def test_the_position_bar_of_one_part_is_gone_in_the_next():
    async def script(bench):
        await bench.sees("How do you feel?")
        await bench.press("escape")
        bench.app.client.receive(PlaybackState(duration_s=90, speed=1))
        await bench.flow(1, then="of 1:30")
        await bench.answer("s", "C4", then="at C4")
        assert "of 1:30" not in bench.text

    Bench(SessionRequest(source="sim", plan="short")).drive(script)


def test_the_summary_shows_how_far_measuring_has_got_and_stops_it_when_left(monkeypatch):
    stopped = threading.Event()

    def endless(_, progress):
        try:
            for _ in range(600):
                progress(2, 5)
                stopped.wait(0.05)
        except NfbError:
            stopped.set()
            raise

    async def script(bench):
        await bench.sees("How do you feel?")
        await bench.press("escape", "q", then="End the session?")
        await bench.press("y", then="in today's bands: 2 of 5")
        await bench.press("enter")
        await bench.until(stopped.is_set)

    monkeypatch.setattr(summary, "compare_with_earlier", endless)
    Bench(SessionRequest(source="sim", plan="short")).drive(script)


def test_the_summary_gives_units_and_says_which_bands_its_two_values_are_for():
    trainee = create_trainee("Ann").id
    session = record(0, made_eeg(46), trainee=trainee, script=((20, SetBand("smr", 11, 14)),))
    save_preferences(amplitude=True)
    text = summary.compare_with_earlier(session.summary)
    power, rms = map(float, re.search(r"today: (\S+) µV², or (\S+) µV RMS", text).groups())
    assert rms**2 == pytest.approx(power, rel=0.02)
    assert "That is for SMR 11-14 Hz. The table above is for SMR 12-15 Hz." in text
