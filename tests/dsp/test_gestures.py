import numpy as np
import pytest

from nfb_tui.dsp.gestures import (
    blink_strength,
    clench_strength,
    closed_eyes_strength,
    measure_rest,
)
from sources.files import open_recording

GESTURES = {"blink": blink_strength, "clench": clench_strength, "eyes": closed_eyes_strength}


def recognised(signal, rate_hz, rest):
    return {name for name, strength in GESTURES.items() if strength(signal, rate_hz, rest) >= 1}


def test_a_real_recording_shows_each_gesture_where_it_happens(data):
    recording = open_recording(data / "openbci/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt")
    fp1, c3, o1 = recording.load([0, 2, 6], 0, recording.sample_count).T

    def seen(signal, start_s, rest_s):
        rest = measure_rest(signal[rest_s * 250 : (rest_s + 8) * 250], 250)
        return recognised(signal[start_s * 250 : (start_s + 6) * 250], 250, rest)

    assert seen(fp1, 12, rest_s=19) == {"blink"}
    assert seen(c3, 8, rest_s=19) == {"clench"}
    assert seen(o1, 66, rest_s=10) == {"eyes"}
    assert seen(fp1, 50, rest_s=19) == seen(c3, 50, rest_s=19) == set()


@pytest.mark.parametrize("fault", ["none", "pop", "hum", "gap", "lost", "short"])
def test_faults_are_no_gestures(fault):
    noise = np.random.default_rng(0).normal(40_000, 10, 14 * 250)
    rest, signal = measure_rest(noise[:2000], 250), noise[2000:]
    if fault == "pop":
        signal[700:] += 300
    elif fault == "hum":
        signal += 300 * np.sin(2 * np.pi * 50 * np.arange(1500) / 250)
    elif fault in ("gap", "lost"):
        signal[slice(600, 700) if fault == "gap" else slice(None)] = np.nan
    assert recognised(signal[:3] if fault == "short" else signal, 250, rest) == set()


def test_a_dead_channel_has_no_rest():
    assert measure_rest(np.zeros(2000), 250) is None
    assert measure_rest(np.full(2000, np.nan), 250) is None
