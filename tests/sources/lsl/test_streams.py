import subprocess
import sys
import threading
import time
import uuid
from contextlib import contextmanager

import numpy as np
import pylsl
import pytest

from sources import InputOptions, SourceError
from sources.discovery import list_streams
from sources.lsl import FeedbackOutlet, open_lsl
from sources.lsl.inlet import LslLink
from sources.lsl.metadata import unit_from_text
from sources.lsl.search import Search
from tests.sources.hardware import Listener, in_thread

RATE_HZ = 250
WAVE = 20.5 * np.sin(np.arange(10) * 2 * np.pi / 10)


@contextmanager
def sending(chunk, channels=(), *, prefix="test", clock=pylsl.local_clock, bits=None, name=None):
    """Repeat the chunk in real time, under a name that no other test uses."""
    name = name or f"{prefix}-{uuid.uuid4().hex}"
    info = pylsl.StreamInfo(name, "EEG", chunk.shape[1], RATE_HZ, "double64", name)
    listing = info.desc().append_child("channels")
    for channel in channels:
        node = listing.append_child("channel")
        for key, value in zip(("label", "type", "unit"), channel, strict=True):
            node.append_child_value(key, value)
    if bits:
        info.desc().append_child("resinfo").append_child_value("resolution", str(bits))
    outlet = pylsl.StreamOutlet(info)

    def work(stop):
        due_s = time.monotonic()
        while not stop.wait(max(0, (due_s := due_s + len(chunk) / RATE_HZ) - time.monotonic())):
            outlet.push_chunk(np.ascontiguousarray(chunk), clock())

    with in_thread(work):
        yield name


def heard(name, rows=20, **options):
    with open_lsl(name, InputOptions(**options)) as source:
        return Listener(source).until_rows(rows)


@pytest.mark.parametrize(
    ("unit", "spellings"),
    [
        ("uV", ["microvolts", "Microvolt", "uV", "µV", "μV", " UV ", "-6"]),
        ("nV", ["nanovolts", "nV", "-9"]),
        ("mV", ["millivolts", "mV", "-3"]),
        ("V", ["volts", "Volt", "V", "0"]),
        (None, ["", "seconds", "unknown"]),
    ],
)
def test_units_in_the_spellings_of_real_senders(unit, spellings):
    assert {unit_from_text(text) for text in spellings} == {unit}


def test_labels_kinds_and_units_come_from_the_description():
    channels = [("Cz", "eeg", "0"), ("Eye", "eog", "-3"), ("STI", "stim", "0"), ("Cz", "eeg", "-6")]
    channels += [("Pz", "EEG", "nanovolts"), ("COUNTER", "EEG", ""), ("CQ_Pz", "EEG", "")]
    columns = [WAVE / 1e6, WAVE / 1e3, WAVE * 0, WAVE, WAVE * 1e3, WAVE * 0, WAVE * 0]
    with sending(np.column_stack(columns), channels) as name:
        assert f"lsl:{name}" in [stream.spec for stream in list_streams()]
        listener = heard(name.upper())
    info = listener.source.info
    assert info.labels[:4] == ("Cz", "Eye", "STI", "Cz (4)")
    assert [it.kind for it in info.channels] == [
        "eeg",
        "eog",
        "other",
        "eeg",
        "eeg",
        "other",
        "other",
    ]
    np.testing.assert_allclose(np.nanmax(listener.samples, axis=0)[[0, 1, 3, 4]], WAVE.max())
    assert not listener.notices


def test_a_muse_with_unix_stamps_a_dead_channel_and_a_time_channel_trains():
    channels = [(label, "EEG", "microvolts") for label in ("TP9", "AF7", "AF8", "Right AUX")]
    chunk = np.column_stack([WAVE, WAVE * np.nan, WAVE, WAVE, WAVE + 1.8e9])
    with sending(
        chunk, [*channels, ("t", "timestamp", "seconds")], prefix="Muse", clock=time.time
    ) as name:
        listener = heard(name, rows=500)
    info = listener.source.info
    assert [it.kind for it in info.channels] == ["eeg", "eeg", "eeg", "other"]
    assert info.channels[0].rails_uv == (-1000, 999.5)
    assert np.isnan(listener.samples[:, 1]).all()
    assert sum(len(it.samples) - it.stale for it in listener.chunks) > 300


@pytest.mark.parametrize(
    ("wave", "unit", "peak"),
    [(WAVE, "uV", WAVE.max()), (WAVE / 1e6, "uV", WAVE.max()), (WAVE.round(), "counts", 19)],
)
def test_without_a_description_the_unit_is_judged_and_said(wave, unit, peak):
    with sending(wave[:, None]) as name:
        listener = heard(name)
    assert (listener.source.info.labels, listener.source.info.unit) == (("Ch1",), unit)
    assert np.nanmax(listener.samples) == pytest.approx(peak)
    assert "--unit" in listener.notices


def test_the_user_settles_what_the_stream_leaves_open():
    with sending(WAVE[:, None] / 1e3) as name:
        with pytest.raises(SourceError, match="--unit"):
            heard(name)
        listener = heard(name, unit="mV", labels=("Fz",), rate_hz=256)
    assert (listener.source.info.labels, listener.source.info.sampling_rate_hz) == (("Fz",), 256)
    assert np.nanmax(listener.samples) == pytest.approx(WAVE.max())


def test_chords_counts_have_their_converters_rails():
    with sending(WAVE.round()[:, None] + 512, bits=10) as name:
        info = heard(name).source.info
    assert (info.calibrated, info.channels[0].rails_uv) == (False, (0, 1023))


def test_samples_with_old_stamps_are_stale_and_the_user_is_told():
    with (
        sending(WAVE[:, None], clock=lambda: pylsl.local_clock() - 3) as name,
        open_lsl(name, InputOptions(unit="uV")) as source,
    ):
        last = Listener(source).until_told("too late").until_data().chunks[-1]
    assert last.stale == len(last.samples)


def test_a_loss_in_muse_lsls_stream_has_its_true_length():
    source_id = f"Muse{uuid.uuid4().hex}"
    outlet = pylsl.StreamOutlet(pylsl.StreamInfo("Muse", "EEG", 5, 256, "float32", source_id))

    def work(stop):
        packet, skipped, began_s = 0, 0, time.time()
        while not stop.wait(0.01):
            if packet % 5 == 4:
                packet, skipped = packet + 1, skipped + 24
            for row in range(12 * packet, 12 * packet + 12):
                outlet.push_sample([row] * 5, began_s + (row + skipped) / 256)
            packet += 1

    with in_thread(work):
        link = LslLink(
            Search(f"Muse@{source_id}", irregular_too=False).find(threading.Event()),
            InputOptions(unit="uV"),
            None,
            threading.Event(),
            (),
        )
    rows = link.receive().samples[:, 0]
    link.close()
    assert np.isnan(rows).any()
    assert np.nanstd(rows - np.arange(len(rows))) == 0


def test_a_session_resumes_on_a_new_outlet_while_the_old_one_stays_open(monkeypatch):
    monkeypatch.setattr(LslLink, "silence_timeout_s", 0.3)
    name = f"test-{uuid.uuid4().hex}"
    old = pylsl.StreamOutlet(pylsl.StreamInfo(name, "EEG", 1, RATE_HZ, "double64", name))

    def work(stop):
        while not stop.wait(len(WAVE) / RATE_HZ):
            old.push_chunk(np.zeros((len(WAVE), 1)))

    with in_thread(work):
        source = open_lsl(name, InputOptions(unit="uV"))
    with source, sending(WAVE[:, None], name=name):
        listener = Listener(source).until(lambda it: (it.chunks[-1].samples > 1).any())
    assert "sends samples" in listener.notices


def test_the_feedback_is_published_and_not_offered_as_eeg():
    source_id = uuid.uuid4().hex
    outlet = FeedbackOutlet(["level", "reward"], 50, source_id)
    inlet = pylsl.StreamInlet(pylsl.resolve_byprop("source_id", source_id, timeout=20)[0])
    inlet.open_stream(20)
    outlet.push([0.25, 1])
    assert inlet.pull_sample(20)[0] == [0.25, 1]
    assert inlet.info(20).get_channel_labels() == ["level", "reward"]
    assert not any("feedback" in stream.spec for stream in list_streams(0.6))
    outlet.close()
    outlet.push([0, 0])


def test_without_liblsl_the_rest_works_and_lsl_says_what_is_missing():
    script = """
import sys
sys.modules["pylsl"] = None
import sources.emulators, sources.serial, nfb_tui.doctor
from sources import SourceError, discovery
discovery.list_ports()
try:
    discovery.list_streams()
except SourceError as error:
    print(error)
"""
    assert b"liblsl" in subprocess.check_output([sys.executable, "-c", script])
