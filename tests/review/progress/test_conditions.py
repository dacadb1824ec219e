import pytest

from benchmarks.made_records import write_session
from nfb_tui.records.sessions import edit_summary, open_session
from nfb_tui.records.summary import SignalSummary
from nfb_tui.review.progress.conditions import site_label, sites_key
from nfb_tui.review.progress.history import load_history
from nfb_tui.review.progress.session_details import session_cautions, session_sentence
from sources import Channel, SourceInfo
from sources.signals import parse_sites

PLAIN = ("C3", "C4", "Cz", "Pz")


def summary_at(day, site, labels=PLAIN):
    info = SourceInfo(kind="x", name="x", channels=tuple(map(Channel, labels)), sampling_rate_hz=1)
    with edit_summary(write_session(None, day, [], site=site)) as summary:
        summary.source.channels = list(labels)
        summary.signals = [
            SignalSummary(name="", site="", plus=one.plus, minus=one.minus)
            for one in parse_sites(info, site)
        ]
    return summary


def test_a_difference_a_mean_and_each_ordered_pair_are_sites_of_their_own():
    sites = ["C3", "C3-C4", "C3-Cz", "C3+C4", "C3+C4+Pz", "C3,C4", "C4,C3", "C3+C4-Cz"]
    summaries = [summary_at(day, site) for day, site in enumerate(sites)]
    assert len(set(map(sites_key, summaries))) == len(sites)
    assert list(map(site_label, summaries)) == sites


@pytest.mark.parametrize(
    ("site", "other", "labels"),
    [
        ("Cz", "CZ-A2", ["CZ-A2"]),
        ("C3-C4", "C4-C3", PLAIN),
        ("C3+Pz", "Pz+C3", PLAIN),
        ("C3-C4", "EEG C3-C4", ["EEG C3-C4"]),
        ("C3-C4", "1-2", ["C3-A2", "C4-A2"]),
    ],
)
def test_one_signal_compares_however_it_is_written(site, other, labels):
    assert sites_key(summary_at(0, site)) == sites_key(summary_at(1, other, labels))


def test_closed_eyes_compare_with_neither_open_eyes_nor_an_open_eyed_baseline():
    write_session(None, 0, [("train", [2])], game="flight")
    mixed = open_session(write_session(None, 1, [("train", [1])], game="tones"))
    closed = write_session(None, 2, [("train", [1])], game="tones", eyes_closed=True)
    history = load_history(None)
    assert (len(history.series), history.changes) == (3, ["eye condition"])
    assert "on the baseline" in session_sentence(open_session(closed))
    assert "on the baseline" not in session_sentence(mixed)
    assert "taken with open eyes" in session_cautions(mixed)[0]
