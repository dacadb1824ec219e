"""Methods paragraphs, written from what the sessions' records say."""

from collections.abc import Iterable, Sequence

from nfb_tui.records.summary import SessionSummary
from nfb_tui.reporting.labels import in_prose
from nfb_tui.review.progress.formula import scaling_iaf_hz
from nfb_tui.review.progress.history import LEAST_CLEAN_S, protocol_name, site_label
from nfb_tui.review.progress.muscle import DENSITY_BOUND
from nfb_tui.review.progress.trend import LEAST_SESSIONS
from nfb_tui.wording import listing

ANALYSIS = (
    "The session × minute analysis follows Hillard (2012). A cell is the mean over those trainees "
    "who have that minute. The two-way ANOVA is additive, with type II sums of squares, so that "
    "sessions may differ in length. Its corrected p-values treat the minutes of a session as a "
    "first-order autoregression, estimated from the residuals (Box, 1954), and then allow for the "
    "number of measures (Holm, 1979). Lines are least-squares fits to the table's marginal means. "
    "Before all tests, each trainee's own level is removed by least squares, so that one who "
    "leaves early makes no trend. The corrected p-value of a line over sessions allows for runs of "
    "similar days and for sessions of unequal length. That of a line over minutes also needs the "
    "sessions' own slopes to agree, and that of a correlation uses an effective number of points."
)
TREND = (
    "A session's value is the mean of its training minutes, weighted by clean time, and geometric "
    "for powers and ratios. Bad, inverse and transfer trials are left out, as are sessions with "
    f"under {LEAST_CLEAN_S:g} s of clean training. From {LEAST_SESSIONS} sessions with one "
    "protocol, site and device, a least-squares line is fitted to those values (to their "
    "logarithms, for powers and ratios). Its 95 % interval is widened where neighbouring sessions "
    "are correlated, and a change is called clear only if the interval excludes zero. Muscle "
    "activity is the RMS at 30-45 Hz. The most that muscle can have added to a band is taken to be "
    f"a flat spectrum at {DENSITY_BOUND:g} times the excess of density at 30-45 Hz over the "
    "quietest session's. The line is fitted again with that much removed from each band of the "
    "measure in turn. If the smallest of these changes is no longer clear, muscle is named as a "
    "possible cause. A trend does "
    "not show its cause: practice at sitting still, or growing older, also changes the EEG."
)


def recording_methods(summaries: Sequence[SessionSummary]) -> list[str]:
    """Describe how these sessions were recorded and measured."""
    if not summaries:
        return []
    sources = _each(
        f"{site_label(one)} ({one.source.device}, {one.source.sampling_rate_hz:g} Hz"
        f"{'' if one.source.calibrated else ', uncalibrated'})"
        for one in summaries
    )
    protocols = _each(
        f"{protocol_name(one)}{_bands(one)}, "
        f"which aims for {one.trained.better} {in_prose(one.trained.label)}"
        for one in summaries
    )
    sentences = [f"EEG was taken at {sources}.", f"The protocol was {protocols}."]
    if frequencies := _each(f"{one.iaf_hz:g} Hz" for one in summaries if scaling_iaf_hz(one)):
        sentences.append(f"Its bands were scaled to an alpha frequency of {frequencies}.")
    if profiles := _each(str(one.profile.get("name", "")) for one in summaries):
        sentences.append(f"The difficulty profile was {profiles}.")
    if games := _each(one.game or "" for one in summaries):
        sentences.append(f"The game was {games}.")
    ungated = sum(not one.gate for one in summaries)
    if ungated < len(summaries):
        eyes = _each(one.eog or "" for one in summaries)
        sentences.append(
            f"Time that the artifact gate held{f' (eye channel: {eyes})' if eyes else ''} is left "
            "out of every measure."
        )
    if ungated:
        sentences.append(f"The gate was off in {ungated} of {len(summaries)} sessions.")
    sentences.append(
        "Each minute's measures come from a Welch spectrum of its clean time, if that is at least "
        "10 s. Apart from the trained measure, they use fixed bands in hertz: delta 2-4, theta "
        "4-8, alpha 8-13, low beta 13-18, high beta 18-30 and gamma 30-45. Focus and Alertness "
        "are nfb's own formulas, not a vendor's."
    )
    sentences.append(f"Recorded with nfb {_each(one.software_version for one in summaries)}.")
    return [" ".join(sentences)]


def _bands(summary: SessionSummary) -> str:
    bands = summary.protocol.get("bands")
    edges = [
        f"{name.replace('_', ' ')} {band[0]:g}-{band[1]:g} Hz"
        for name, band in (bands.items() if isinstance(bands, dict) else ())
        if isinstance(band, list) and len(band) == 2
    ]
    return f" ({', '.join(edges)})" if edges else ""


def _each(words: Iterable[str]) -> str:
    """List the distinct words in prose, leaving out empty ones."""
    return listing(dict.fromkeys(filter(None, words)))
