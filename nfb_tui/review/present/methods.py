"""Methods paragraphs, written from what the sessions' records say."""

from collections.abc import Iterable, Sequence

from nfb_tui.records.summary import SessionSummary
from nfb_tui.reporting.labels import in_prose
from nfb_tui.review.progress.conditions import (
    has_open_eyed_baseline,
    protocol_name,
    site_label,
    site_labels,
)
from nfb_tui.review.progress.formula import (
    band_name,
    describe_bands,
    hertz,
    measuring_protocol,
    scaling_iaf_hz,
    trained_formula,
)
from nfb_tui.review.progress.history import LEAST_CLEAN_S, Series
from nfb_tui.review.progress.muscle import DENSITY_BOUND
from nfb_tui.review.progress.trend import LEAST_SESSIONS
from nfb_tui.wording import capital, count, listing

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
    "protocol, site, device and eye condition, a least-squares line is fitted to those values (to "
    "their logarithms, for powers and ratios). Its 95 % interval is widened where neighbouring "
    "sessions "
    "are correlated, and a change is called clear only if the interval excludes zero. Muscle "
    "activity is the RMS at 30-45 Hz. The most that muscle can have added to a band is taken to be "
    f"a flat spectrum at {DENSITY_BOUND:g} times the excess of density at 30-45 Hz over the "
    "quietest session's. The line is fitted again with that much removed from each band of the "
    "measure in turn, and for two signals from both together. If the smallest of these changes is "
    "no longer clear, muscle is named as a possible cause. A trend does "
    "not show its cause: practice at sitting still, or growing older, also changes the EEG."
)


_FORMULAS = {
    "relative": "{label} is the power of {of} as a share of that of {over}",
    "asymmetry": "{label} is the natural logarithm of {of} power at {first} over {over} power at "
    "{second}, which is 0 where they are equal",
    "coherence": "{label} is the magnitude-squared coherence of {of} between {second} and {first}, "
    "from 0 to 1, which a shared reference raises",
}


def measuring_again(all_series: Iterable[Series]) -> list[str]:
    """Say which bands were measured again, if any were."""
    changed = [series for series in all_series if series.measured_again]
    if not changed:
        return []
    sessions = count(sum(len(series.measured_again) for series in changed), "session")
    return [
        f"The bands changed over the course. The trained measure of {sessions} was therefore "
        "measured again from the raw signal, over the same clean time and in the newest "
        f"session's bands ({_each(describe_bands(series.summary) for series in changed)}). Rewards "
        "and thresholds are those of the bands that were trained on the day. Bands that were "
        "chosen after a look at the results can make a trend seem clearer than it is."
    ]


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
    sentences += dict.fromkeys(filter(None, map(_formula, summaries)))
    if any(len(one.plus) > 1 or one.minus for summary in summaries for one in summary.signals):
        sentences.append("A + between sites is their mean, and a - their difference.")
    if moved := sum(bool(one.moved_bands) for one in summaries):
        sentences.append(f"The operator moved bands in {count(moved, 'session')}.")
    if closed := sum(one.eyes_closed for one in summaries):
        sentences.append(f"Baseline and training had closed eyes in {count(closed, 'session')}.")
    if mixed := sum(map(has_open_eyed_baseline, summaries)):
        sentences.append(f"Only the training had closed eyes in {count(mixed, 'session')}.")
    if frequencies := _each(f"{one.iaf_hz:g} Hz" for one in summaries if scaling_iaf_hz(one)):
        sentences.append(f"Its bands followed an alpha frequency of {frequencies}.")
    if profiles := _each(str(one.profile.get("name", "")) for one in summaries):
        sentences.append(f"The difficulty was {profiles}.")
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
    if (protocol := measuring_protocol(summary)) is None:
        return ""
    sites, described = dict(zip(protocol.signals, site_labels(summary), strict=False)), []
    for name in protocol.bands:
        band = protocol.band(name)
        edges = "{:+g} to {:+g} Hz from the alpha peak".format(*band.hz)
        where = f" at {sites[band.signal]}" if band.signal else ""
        described.append(f"{band_name(name)} {edges if band.from_alpha else hertz(band.hz)}{where}")
    return f" ({', '.join(described)})"


def _formula(summary: SessionSummary) -> str:
    """Define a trained measure whose name does not, or say at which of several sites it is."""
    if (formula := trained_formula(summary)) is None:
        return ""
    label, sites = (
        capital(summary.trained.label),
        [site_labels(summary)[n] for n in formula.signals],
    )
    if formula.kind not in _FORMULAS:
        return f"{label} is measured at {_each(sites)}." if summary.signal_count > 1 else ""
    of, over = map(band_name, formula.bands)
    text = _FORMULAS[formula.kind].format(
        label=label, of=of, over=over, first=sites[0], second=sites[1]
    )
    scaled = f", multiplied by {formula.scale:g}" if formula.scale != 1 else ""
    return f"{text}{scaled}. Its means are arithmetic, and its changes are differences."


def _each(words: Iterable[str]) -> str:
    """List the distinct words in prose, leaving out empty ones."""
    return listing(dict.fromkeys(filter(None, words)))
