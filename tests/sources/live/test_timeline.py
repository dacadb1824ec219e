import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sources.live.pace import DeliveryMonitor, measure_rate_hz
from sources.live.timeline import Timeline

RATE_HZ = 100


def steady(first, stop, late_s=0.0):
    """Sample n holds the value n, and is made at n / RATE_HZ."""
    return [(n / RATE_HZ + late_s, [n]) for n in range(first, stop)]


def bursts(first, stop, size):
    return [((n + size - 1) / RATE_HZ, list(range(n, n + size))) for n in range(first, stop, size)]


def deliver(arrivals):
    timeline, chunks, now_s = Timeline(RATE_HZ, 1, 0.0), [], 0.0
    for at_s, values in arrivals:
        while (now_s := now_s + 0.1) < at_s:
            chunks.append(timeline.take(now_s))
        now_s = at_s
        timeline.add(np.array(values, dtype=float)[:, None], now_s)
        chunks.append(timeline.take(now_s))
    return chunks


def values_of(chunks):
    return np.concatenate([chunk.samples for chunk in chunks])[:, 0]


def assert_each_in_its_place(chunks, count):
    values = values_of(chunks)
    present = np.flatnonzero(~np.isnan(values))
    assert len(present) == count
    np.testing.assert_allclose(values[present], present, atol=1)


def test_steady_samples_come_out_at_once_and_fresh():
    chunks = deliver(steady(0, 300))
    assert [chunk.samples.tolist() for chunk in chunks] == [[[n]] for n in range(300)]
    assert not any(chunk.stale or chunk.lost for chunk in chunks)


@pytest.mark.parametrize(
    ("outage", "reported"), [(40, False), (90, False), (120, True), (900, True)]
)
def test_an_outage_becomes_a_gap_of_its_length(outage, reported):
    chunks = deliver(steady(0, 100) + steady(100 + outage, 200 + outage))
    assert_each_in_its_place(chunks, 200)
    assert any(chunk.lost for chunk in chunks) == reported
    assert not any(chunk.lost and len(chunk.samples) for chunk in chunks)


def test_a_late_backlog_in_pieces_is_no_gap_and_only_its_end_is_fresh():
    backlog = [(4.0 + n / 1e4, list(range(n, n + 50))) for n in range(100, 400, 50)]
    chunks = deliver(steady(0, 100) + backlog + steady(400, 500, late_s=0.04))
    assert values_of(chunks).tolist() == list(range(500))
    assert sum(chunk.stale for chunk in chunks) == 240


def test_a_backlog_that_drains_slowly_is_no_gap():
    draining = [(3.0 + (n - 100) / 150, [n]) for n in range(100, 700)]
    chunks = deliver(steady(0, 100) + draining + steady(700, 800))
    assert values_of(chunks).tolist() == list(range(800))


def test_an_overflowed_buffer_loses_time_where_the_counter_jumped():
    kept_and_counted = [*range(100, 150), *[np.nan] * 30, 500]
    chunks = deliver([*steady(0, 100), (5.0, kept_and_counted), *steady(501, 600)])
    assert_each_in_its_place(chunks, 250)


def test_a_restarted_counter_adds_no_time():
    chunks = deliver([*steady(0, 100), (1.5, [*[np.nan] * 200, 150]), *steady(151, 300)])
    assert_each_in_its_place(chunks, 250)


def test_half_second_bursts_pass_at_once_whole_and_fresh():
    chunks = [chunk for chunk in deliver(bursts(0, 1000, 50)) if len(chunk.samples) or chunk.lost]
    assert [(len(chunk.samples), chunk.stale) for chunk in chunks] == [(50, 0)] * 20


def test_samples_grow_stale_while_nobody_reads():
    timeline = Timeline(RATE_HZ, 1, 0.0)
    for at_s, values in steady(0, 201):
        timeline.add(np.array([values], dtype=float), at_s)
    assert timeline.take(2.1).stale == 201 - 50


def test_an_hour_of_outage_is_handed_out_in_small_pieces():
    timeline = Timeline(1000, 32, 0.0)
    for at_s in (0.0, 3600.0):
        timeline.add(np.zeros((1, 32)), at_s)
    sizes = []
    while rows := len(timeline.take(3601.0).samples):
        sizes.append(rows)
    assert sum(sizes) == 3_600_001
    assert max(sizes) < 5000


@given(st.lists(st.tuples(st.integers(30, 400), st.booleans()), max_size=5))
def test_whatever_is_lost_or_late_no_sample_is_dropped_or_misplaced(silences):
    arrivals, made = steady(0, 100), 100
    for length, late in silences:
        if late:
            arrivals.append(((made + length - 1) / RATE_HZ, list(range(made, made + length))))
        arrivals += steady(made + length, made + length + 100)
        made += length + 100
    assert_each_in_its_place(deliver(arrivals), sum(len(values) for _, values in arrivals))


def test_the_rate_is_measured_through_uneven_delivery():
    delays_s = np.random.default_rng(0).exponential(0.03, 200)
    times_s = np.maximum.accumulate(np.arange(200) * 4 / 257.14 + delays_s)
    arrivals = list(zip(times_s, range(0, 800, 4), strict=True))
    assert measure_rate_hz(arrivals) == pytest.approx(257.14, rel=0.005)
    assert measure_rate_hz(arrivals[:2]) is None


@pytest.mark.parametrize(
    ("arrivals", "declared_hz", "words"),
    [
        (steady(0, 1500), 100, []),
        (bursts(0, 1500, 50), 100, ["0.5 s apart"]),
        (steady(0, 1500), 125, ["about 100 samples a second"]),
        (steady(0, 500) + steady(900, 2000), 100, []),
    ],
)
def test_bursts_and_a_wrong_rate_are_told_once(arrivals, declared_hz, words):
    watch = DeliveryMonitor("It", declared_hz, "")
    notices = [notice for at_s, rows in arrivals for notice in watch.notices(len(rows), at_s)]
    assert all(word in notice for word, notice in zip(words, notices, strict=True))


@pytest.mark.parametrize(
    ("declared_hz", "counts_losses", "advised"),
    [(109, False, False), (109, True, True), (90, False, True)],
)
def test_no_rate_is_advised_that_unseen_losses_explain(declared_hz, counts_losses, advised):
    watch = DeliveryMonitor("It", declared_hz, "", counts_losses=counts_losses)
    [notice] = [it for at_s, rows in steady(0, 1500) for it in watch.notices(len(rows), at_s)]
    assert ("--rate 100" in notice, "being lost" in notice) == (advised, not advised)
