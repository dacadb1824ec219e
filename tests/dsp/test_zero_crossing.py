import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from nfb_tui.dsp.zero_crossing import kept_by_zero_crossing


def test_cuts_from_the_crossing_before_to_the_second_after():
    signal = np.array([1, -1, -2, 1, 9, 2, -1, -1, 3, 1, -1.0])
    assert signal[kept_by_zero_crossing(signal, 5)].tolist() == [1, -1, -2, 3, 1, -1]


def test_a_sine_with_a_spike_joins_into_the_same_sine():
    sine = np.sin(2 * np.pi * (np.arange(400) + 0.5) / 20)
    spiked = sine.copy()
    spiked[135] = -40
    np.testing.assert_allclose(spiked[kept_by_zero_crossing(spiked, 2)], sine[:380], atol=1e-9)


@given(st.lists(st.floats(-100, 100), max_size=60), st.floats(1, 100))
def test_nothing_past_the_limit_is_kept_and_a_quiet_signal_is_whole(values, limit):
    signal = np.array(values)
    kept = kept_by_zero_crossing(signal, limit)
    assert (np.abs(signal[kept]) <= limit).all()
    assert kept.all() == (np.abs(signal) <= limit).all()
