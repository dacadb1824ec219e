"""A headset's report of no skin contact, from the wire or a file to the chunks."""

from pathlib import Path

import edfio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sources import Channel, InputOptions, SourceInfo
from sources.emulators import SerialEmulator, make_firmware
from sources.emulators.wiring import set_up
from sources.files import open_recording
from sources.live.timeline import Timeline
from sources.recording import NO_CONTACT, Annotation, Recording
from sources.replay import RecordingPlayback
from sources.serial import open_serial
from sources.serial.thinkgear import ThinkGearCodec
from tests.sources.hardware import Listener, brain_waves, needs_terminals, playing

THINKGEAR = InputOptions(device="thinkgear")


def packet(*payload):
    return bytes([0xAA, 0xAA, len(payload), *payload, 255 - sum(payload) % 256])


def raw(count):
    return b"".join(packet(0x80, 2, 0, n % 100) for n in range(count))


def quality(value):
    return packet(0x02, value)


DAMAGED = raw(1)[:-1] + b"\0"
CAPTURE = b"".join(
    [raw(100), quality(200), raw(28), quality(199), raw(127), DAMAGED, quality(255), raw(256)]
)


def flags(chunks):
    return np.concatenate([np.full(len(chunk.samples), chunk.no_contact) for chunk in chunks])


def played(recording, fast=True):
    source = RecordingPlayback(recording, fast=fast)
    return list(iter(lambda: source.read(0.05), None))


@given(st.integers(1, 600))
def test_the_edges_do_not_depend_on_how_the_bytes_are_cut(size):
    codec = ThinkGearCodec()
    for start in range(0, len(CAPTURE), size):
        codec.feed(CAPTURE[start : start + size])
    assert codec.no_contact_edges == [0, 128, 256]


def test_a_capture_is_annotated_and_keeps_its_samples(tmp_path):
    (tmp_path / "capture").write_bytes(CAPTURE)
    recording = open_recording(tmp_path / "capture", THINKGEAR)
    assert recording.annotations == (
        Annotation(0, 0.25, NO_CONTACT),
        Annotation(0.5, 0.5, NO_CONTACT),
    )
    assert np.flatnonzero(np.isnan(recording.read())).tolist() == [255]


@pytest.mark.parametrize("fast", [True, False])
def test_a_replay_ends_its_chunks_at_the_edges(fast):
    samples = np.arange(300.0)[:, None]
    spans = [(0.1, 0.05), (-1, 1.007), (0.11, 0.01), (0.14, 0.021), (0.2, 0), (0.299, 9)]
    recording = Recording(
        path=Path("made"),
        format="made",
        info=SourceInfo(kind="replay", name="", channels=(Channel("Cz"),), sampling_rate_hz=1000),
        sample_count=300,
        load=lambda _, start, stop: samples[start:stop],
        annotations=(Annotation(0, 1, "train"), *(Annotation(*it, NO_CONTACT) for it in spans)),
    )
    chunks = played(recording, fast)
    assert np.flatnonzero(flags(chunks)).tolist() == [*range(7), *range(100, 161), 299]
    assert np.array_equal(np.concatenate([chunk.samples for chunk in chunks]), samples)


@pytest.mark.parametrize(
    ("file", "track"), [(edfio.Edf, edfio.EdfSignal), (edfio.Bdf, edfio.BdfSignal)]
)
def test_an_annotated_file_replays_the_flag(tmp_path, file, track):
    eeg = np.random.default_rng(0).normal(0, 20, 12 * 512)
    note = edfio.EdfAnnotation(round(5001 / 512, 6), round(333 / 512, 6), NO_CONTACT)
    tracks = [track(eeg, 512, label="Fp1", physical_dimension="uV")]
    file(tracks, annotations=[note]).write(tmp_path / "file")
    chunks = played(open_recording(tmp_path / "file"))
    assert np.flatnonzero(flags(chunks)).tolist() == list(range(5001, 5334))


def test_mind_monitor_marks_where_the_headband_was_off(tmp_path):
    eeg = np.random.default_rng(0).normal(800, 20, (1024, 2)).round(2)
    off = [*range(300, 500), *range(1000, 1024)]
    rows = [f"{1.7e9 + n / 256:.4f},{a},{b},{int(n not in off)}," for n, (a, b) in enumerate(eeg)]
    for place in (400, 100):
        rows.insert(place, f"{1.7e9 + place / 256:.4f},,,,/muse/elements/blink")
    path = tmp_path / "muse.csv"
    path.write_text("\n".join(["TimeStamp,RAW_TP9,RAW_AF7,HeadBandOn,Elements", *rows, ""]))
    recording = open_recording(path)
    assert (recording.info.labels, len(recording.annotations)) == (("TP9", "AF7"), 2)
    np.testing.assert_allclose(recording.read(), eeg)
    assert np.flatnonzero(flags(played(recording))).tolist() == off


def test_the_flag_stays_with_its_samples_across_an_outage():
    timeline = Timeline(100, 1, 0.0)
    samples = np.arange(30.0)[:, None]
    off = (samples[:, 0] >= 5) & (samples[:, 0] < 23)
    for start, now_s in ((0, 0.1), (10, 3.0), (20, 3.1)):
        timeline.add(samples[start : start + 10], now_s, no_contact=off[start : start + 10])
    chunks = [timeline.take(4.0) for _ in range(5)]
    received = np.concatenate([chunk.samples for chunk in chunks])[:, 0]
    assert len(received) == 310
    assert received[flags(chunks)].tolist() == list(range(5, 23))


@needs_terminals
def test_the_emulator_reports_no_contact_for_a_flat_stretch_of_a_recording(tmp_path):
    eeg = np.random.default_rng(0).normal(0, 20, (7, 250))
    eeg[2:5] = 300
    path = tmp_path / "flat.csv"
    np.savetxt(path, eeg.ravel(), header="Fp1 (uV)", comments="")
    emulation = set_up("thinkgear", f"replay:{path}", InputOptions(rate_hz=250))
    codec = ThinkGearCodec()
    with emulation.emulator as emulator:
        while len(samples := emulation.supply(4)):
            codec.feed(emulator.firmware.encode(samples))
    start, stop = codec.no_contact_edges
    assert 3 * 512 <= start < stop <= 6 * 512


@needs_terminals
def test_a_headset_off_the_skin_is_flagged_from_the_start_and_after_reconnecting(tmp_path):
    def headset(flat_s):
        firmware = make_firmware("thinkgear")
        samples = brain_waves(firmware, 30)
        samples[: flat_s * 512] = 0
        return playing(SerialEmulator(firmware, tmp_path / "port"), samples)

    with headset(flat_s=3):
        source = open_serial(str(tmp_path / "port"), THINKGEAR)
        first = Listener(source).until(lambda it: len(it.samples) and not flags(it.chunks)[-1])
    with source:
        Listener(source).until_lost()
        with headset(flat_s=30):
            second = Listener(source).until_data()
    assert flags(first.chunks)[first.samples[:, 0] == 0][:512].all()
    assert flags(first.chunks)[0]
    assert "no skin contact" in first.notices
    assert "contact again" in first.notices
    assert np.array_equal(flags(second.chunks), np.isfinite(second.samples[:, 0]))
