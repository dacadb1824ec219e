import numpy as np
import pytest

from sources.live.gaps import CounterGaps, MuseLslGaps, StampGaps

RATE_HZ = 256
ROWS = np.arange(12 * 1000)


def found(finder, ticks, lost=()):
    """Return the rows that are marked as lost, when the rest arrives in uneven pieces."""
    pieces = np.array_split(np.delete(ticks, list(lost)), 313)
    marked = np.concatenate([finder.mark(np.ones((len(it), 1)), it) for it in pieces])
    return np.flatnonzero(np.isnan(marked)).tolist()


def packets_lost(every, first=60, size=12):
    packets = np.arange(first, len(ROWS) // size - 1, every)
    return ROWS[np.isin(ROWS // size, packets)].tolist()


@pytest.mark.parametrize("origin_s", [5000, 1.8e9])
@pytest.mark.parametrize("every", [2, 10, 40])
def test_frequent_losses_show_in_exact_stamps(origin_s, every):
    lost = packets_lost(every)
    assert found(StampGaps(RATE_HZ), origin_s + ROWS / RATE_HZ, lost) == lost


def test_losses_that_began_before_the_stream_was_opened_show_too():
    lost = packets_lost(40, first=5)
    assert found(StampGaps(RATE_HZ), ROWS / RATE_HZ, lost) == [row - 12 for row in lost[12:]]


@pytest.mark.parametrize("chunk", [1, 12, 120])
@pytest.mark.parametrize("clock_step_s", [1e-9, 1e-3, 1 / 64])
def test_jittery_stamps_make_no_gaps(chunk, clock_step_s):
    pushed_s = ROWS[::chunk] / RATE_HZ + np.random.default_rng(0).exponential(0.01, 12000 // chunk)
    pushed_s = np.maximum.accumulate(pushed_s // clock_step_s * clock_step_s)
    stamps_s = pushed_s.repeat(chunk) + ROWS % chunk / RATE_HZ
    # A clock that steps by whole samples looks exact until a long chunk's stamps first go back.
    excused = 3 * RATE_HZ if (chunk, clock_step_s) == (120, 1 / 64) else 0
    assert [row for row in found(StampGaps(RATE_HZ), stamps_s) if row >= excused] == []


@pytest.mark.parametrize("modulus", [None, 256])
@pytest.mark.parametrize(("size", "step"), [(1, 1), (1, 2), (2, 1), (12, 1)])
def test_a_counter_shows_losses_however_many_samples_share_a_number(size, step, modulus):
    lost = packets_lost(128, first=600 // size, size=size)
    assert found(CounterGaps(RATE_HZ, modulus), ROWS // size * step % 256.0, lost) == lost


def test_a_counter_that_stands_still_or_wraps_at_its_own_count_makes_no_gaps():
    for ticks in (ROWS * 0.0, ROWS % 250.0):
        assert found(CounterGaps(RATE_HZ), ticks) == []


@pytest.mark.parametrize("surplus", [0, 12, 24])
def test_muse_lsls_stamps_wobble_and_skip_more_than_was_lost(surplus):
    lost = sorted(packets_lost(40) + packets_lost(80, first=101) + packets_lost(80, first=102))
    after_loss = np.isin(ROWS - 1, lost) & ~np.isin(ROWS, lost)
    wobble_s = np.random.default_rng(0).normal(0, 0.0005, 1000).repeat(12)
    stamps_s = 1.8e9 + (ROWS + surplus * after_loss.cumsum()) * 0.95 / RATE_HZ + wobble_s
    assert found(MuseLslGaps(RATE_HZ), stamps_s, lost) == lost
