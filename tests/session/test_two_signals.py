"""Sessions of two signals, moved bands and closed eyes, from the record to its replay."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from games import GameError
from nfb_tui.engine import commands
from nfb_tui.importing.recordings import import_recording
from nfb_tui.importing.repair import repair_sessions
from nfb_tui.records.sessions import edit_summary, open_session
from nfb_tui.session.recovery import recover
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.resolve import resolve
from nfb_tui.session.start import Inbox, run_request, run_unattended
from sources import Chunk, InputOptions, Source, SourceError
from sources.simulator import Simulator
from tests.cli.commands import refusal, run
from tests.engine.rig import table

SITE = "F3-Cz,F4-Cz"


class Operated(Source):
    """The simulator a second at a time, with commands at given seconds."""

    def __init__(self, script):
        self._simulator, self._script, self._seconds = Simulator(5), script, 0
        self.info, self.inbox = self._simulator.info, Inbox()

    def read(self, timeout_s):
        self._seconds += 1
        for command in self._script.get(self._seconds, ()):
            self.inbox.put(command)
        return Chunk(self._simulator.generate(250))


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    source = Operated(
        {
            22: [commands.Nudge("asymmetry_threshold", 3), commands.MoveBand("alpha", 0.5, 0.5)],
            26: [commands.Pause(True), commands.MoveBand("alpha", -0.5, 0.5)],
            28: [commands.Pause(False), commands.Adapt(True)],
            35: [commands.Undo()],
        }
    )
    out = tmp_path_factory.mktemp("two") / "session"
    request = SessionRequest(
        source="sim", protocol="alpha-asymmetry", site=SITE, baseline_s=20, duration_s=25, out=out
    )
    return run_request(request, source.inbox, lambda _: None, None, source).folder


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original, tmp_path / "session")


def column(path, name):
    return np.array([float(row[name] or "nan") for row in table(path)])


def test_the_record_names_the_signals_and_keeps_a_table_for_each(original):
    session = open_session(original)
    signals = [(one.name, one.site, one.plus, one.minus) for one in session.summary.signals]
    assert signals == [("left", "F3-Cz", [2], [5]), ("right", "F4-Cz", [3], [5])]
    assert session.summary.site == SITE
    for left, right in zip(session.minutes, session.minutes_of(1), strict=True):
        assert (
            left.trained == right.trained == pytest.approx(np.log(right.alpha_uv2 / left.alpha_uv2))
        )


def test_a_replay_repeats_every_band_move(original, tmp_path):
    out = tmp_path / "again"
    run_unattended(
        SessionRequest(source=f"replay:{original}", replay_of=original, fast=True, out=out)
    )
    moves = [
        [(e.t, e.bands) for e in open_session(f).events if e.type == "band"]
        for f in (original, out)
    ]
    assert moves[0] == moves[1]
    assert [bands["alpha"] for _, bands in moves[0]] == [(8.5, 13.5), (8, 14), (8.5, 13.5)]
    for name in ("asymmetry", "asymmetry_threshold", "level"):
        live, again = (column(one / "feedback.csv", name) for one in (original, out))
        np.testing.assert_allclose(again, live, atol=2e-3)


def test_recovery_completes_each_signals_table(original, folder):
    for name in ("minutes.csv", "minutes_2.csv"):
        lines = (folder / name).read_text().splitlines(keepends=True)
        (folder / name).write_text("".join(lines[:-1]) + lines[-1][:9])
    with edit_summary(folder) as summary:
        summary.ended, summary.trials[0].seconds, summary.trials[0].clean_seconds = "running", 0, 0
    assert recover(folder)
    for name in ("minutes.csv", "minutes_2.csv"):
        for measure in ("alpha_uv2", "trained"):
            wanted = column(original / name, measure)
            np.testing.assert_allclose(column(folder / name, measure), wanted, rtol=0.02, atol=0.01)


def test_the_second_signals_table_is_rebuilt(original, folder):
    (folder / "minutes_2.csv").unlink()
    assert "minutes_2.csv was missing" in repair_sessions([folder])[0]
    rebuilt, wanted = (column(one / "minutes_2.csv", "theta_uv2") for one in (folder, original))
    np.testing.assert_allclose(rebuilt, wanted, rtol=1e-3)


def test_import_and_analyze_give_each_signal_its_table(original, tmp_path):
    imported = import_recording(
        original / "raw.bdf", InputOptions(), trainee_id=None, site=SITE, protocol="alpha-asymmetry"
    )
    run("analyze", original, "--protocol", "alpha-asymmetry", "--csv", tmp_path / "both.csv")
    run("analyze", original, "--site", "F4-Cz", "--csv", tmp_path / "right.csv")
    for ours, theirs in (("minutes.csv", "both.csv"), ("minutes_2.csv", "both_2.csv")):
        assert table(imported / ours) == table(tmp_path / theirs)
    alone, beside = (column(tmp_path / name, "alpha_uv2") for name in ("right.csv", "both_2.csv"))
    np.testing.assert_allclose(alone, beside, rtol=0.1)


@pytest.mark.parametrize(
    ("choices", "closed"),
    [
        ({"protocol": "alpha-theta"}, True),
        ({"protocol": "upper-alpha", "game": "tones"}, True),
        ({"protocol": "upper-alpha", "game": "ball"}, False),
    ],
)
def test_the_baseline_is_taken_as_the_training_is(choices, closed):
    request = SessionRequest(source="sim", fast=True, baseline_s=3, duration_s=1, **choices)
    assert run_unattended(request).summary.eyes_closed == closed


def test_a_protocol_for_closed_eyes_brings_its_game_and_refuses_one_to_watch():
    assert resolve(SessionRequest(source="sim", protocol="alpha-theta")).game == "soundscapes"
    with pytest.raises(GameError, match="soundscapes, tones"):
        run_unattended(
            SessionRequest(source="sim", protocol="alpha-theta", game="ball", display="window")
        )


def test_where_one_channel_is_needed_a_difference_is_not_taken_for_its_first(original):
    assert "joins several channels" in refusal("assess", original / "raw.bdf", "--site", "C3-C4")
    with pytest.raises(SourceError, match="--eog takes single ones"):
        run("analyze", original / "raw.bdf", "--eog", "F3-F4")


@pytest.mark.parametrize("site", ["0", "2-1"])
def test_a_replay_finds_its_channels_where_labels_are_numbers_from_zero(site, tmp_path):
    first, again, path = tmp_path / "first", tmp_path / "again", tmp_path / "numbered.csv"
    np.savetxt(path, Simulator(5).generate(1500)[:, :4], delimiter=",")
    options = InputOptions(rate_hz=250, unit="uV", labels=("0", "1", "2", "3"))
    request = SessionRequest(source=f"replay:{path}", options=options, site=site, eog="3")
    live = run_unattended(replace(request, fast=True, out=first)).summary
    request = SessionRequest(source=f"replay:{first}", replay_of=first, fast=True, out=again)
    replayed = run_unattended(request).summary
    assert (replayed.site, replayed.eog) == (live.site, live.eog) == (site, "3")


def test_a_band_that_was_moved_back_follows_a_later_calibration_in_the_replay_too(tmp_path):
    first, again = tmp_path / "first", tmp_path / "again"
    moves = [commands.MoveBand("smr", 1, 1), commands.MoveBand("theta", 1, 1)]
    source = Operated({2: moves, 3: [commands.Undo()], 4: [commands.Calibrate(30)]})
    plan = tmp_path / "plan.toml"
    plan.write_text('baseline_s = 15\n[[stages]]\ntrials = ["train"]\ntrial_s = 2\n')
    request = SessionRequest(source="sim", protocol="smr", plan=str(plan), out=first)
    assert run_request(request, source.inbox, lambda _: None, None, source).summary.iaf_hz
    request = SessionRequest(source=f"replay:{first}", replay_of=first, fast=True, out=again)
    assert run_unattended(request).summary.moved_bands == {"smr": (13, 16)}
    for name in ("theta_uv2", "smr_uv2"):
        live, replayed = (column(one / "feedback.csv", name)[-100:] for one in (first, again))
        np.testing.assert_allclose(replayed, live, rtol=0.02)
