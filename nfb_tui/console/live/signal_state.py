"""How good the signal is, and which electrode is at fault: the state line and the signal check."""

import textwrap

from rich.cells import cell_len

from nfb_tui.console.live.controls.captions import Captions
from nfb_tui.console.live.drawing import Span, StyledLine, bar, fit, line_width
from nfb_tui.console.live.sample_buffer import SampleBuffer
from nfb_tui.dsp.quality import ADVICE, ChannelQuality
from nfb_tui.records.summary import SessionSummary
from nfb_tui.session.ipc.messages import Snapshot

_CAUSES = {
    "eyes": ("Blink", "Blink at {}"),
    "muscle": ("Tense muscles", "Tense muscles at {}"),
    "movement": ("Movement", "Movement at {}"),
    "railed": ("Signal off the scale", "{} is off the scale"),
    "flat": ("The signal is flat", "{} is flat"),
    "missing": ("Samples are missing", "{} lacks samples"),
    "stale": ("Samples come late", "Samples come late"),
    "mains": ("Mains hum", "Mains hum at {}"),
    "no_contact": ("No skin contact", "No skin contact"),
    "not_eeg": ("This is not EEG", "{} is not EEG"),
    "large": ("The signal is too large", "{} is too large"),
    "sleep": ("The trainee may be asleep", "The trainee may be asleep"),
}
"""Each cause of the gate in words, without and with the electrode."""
_LABEL_WIDTH = 16


def artifact_text(snapshot: Snapshot, captions: Captions) -> str:
    """Say why the gate is closed. Of several electrodes, the one at fault is named."""
    cause, channel = snapshot.feedback.artifact, snapshot.status.artifact_channel
    alone, named = _CAUSES.get(cause, (_problem_name(cause),) * 2)
    if cause == "eyes" and snapshot.feedback.eyes_closed:
        alone, named = "Eye movement", "Eye movement at {}"
    if channel is None or channel not in captions.electrodes or len(captions.electrodes) == 1:
        return alone
    return named.format(captions.channel_labels[channel][:_LABEL_WIDTH])


def signal_state(snapshot: Snapshot, summary: SessionSummary, captions: Captions) -> Span:
    feedback = snapshot.feedback
    if feedback.signal_lost:
        return "✗ Signal lost. The timer is stopped; reconnecting…", "bad"
    if feedback.artifact:
        return f"✗ {artifact_text(snapshot, captions)}: feedback paused", "bad"
    if feedback.tension:
        return "! Tense: loosen the jaw", "mark"
    if may_not_be_eeg(summary):
        return "! May not be EEG", "mark"
    return ("✓ Signal clean", "good") if summary.gate else ("! Not checking for blinks", "mark")


def may_not_be_eeg(summary: SessionSummary) -> bool:
    """Whether the newest accepted baseline lacked the shape of EEG."""
    accepted = [baseline for baseline in summary.baselines if not baseline.refused]
    return bool(accepted) and "not_eeg" in accepted[-1].doubts


def check_lines(
    samples: SampleBuffer, captions: Captions, width: int, height: int
) -> list[StyledLine]:
    """List as many channels as fit: the trained ones first, and of each kind the bad ones first.

    Other sensors, such as an ECG, are left out unless they are trained.
    """
    if samples.t_s < 1:
        return [[("Listening…", "dim")]]
    labels, electrodes = captions.channel_labels, captions.electrodes
    qualities = {
        at: samples.quality(at)
        for at, channel in enumerate(samples.info.channels)
        if channel.kind != "other" or at in electrodes
    }
    order = sorted(qualities, key=lambda at: (at not in electrodes, not qualities[at].problem))
    bad = [channel for channel in order if qualities[channel].problem]
    advice = ADVICE[qualities[bad[0]].problem] if bad else "Every channel looks good."
    if bad and bad[0] not in electrodes:
        advice = f"On a channel that is not trained: {advice}"
    elif bad and len(electrodes) > 1:
        alike = (at for at in electrodes if qualities[at].problem == qualities[bad[0]].problem)
        advice = f"{', '.join(labels[at] for at in alike)}: {advice}"
    advice_lines = textwrap.wrap(advice, max(width, 20))
    shown = order[: max(height - len(advice_lines), 1)]
    unit = "µV" if samples.info.calibrated else "counts"
    label_width = min(max((cell_len(labels[at]) for at in shown), default=0), _LABEL_WIDTH)
    lines = [
        _quality_line(fit(labels[at], label_width), qualities[at], unit, at in electrodes, width)
        for at in shown
    ]
    return lines + [[(text, "mark" if bad else "good")] for text in advice_lines]


def _quality_line(
    label: str, quality: ChannelQuality, unit: str, trained: bool, width: int
) -> StyledLine:
    role = "bad" if quality.problem else "good"
    sizes = f"EEG {quality.size_uv:3.0f} {unit} · mains hum {quality.mains_uv:3.0f} {unit} · noise "
    line: StyledLine = [
        (f"{'▶' if trained else ' '} {label} ", "strong" if trained else "plain"),
        (f"✗ {_problem_name(quality.problem):<11}" if quality.problem else "✓ good       ", role),
        (sizes, "dim"),
    ]
    return [*line, *bar(quality.noise, max(min(width - line_width(line), 40), 4), role, 0.5)]


def _problem_name(problem: str) -> str:
    return {"railed": "off scale", "mains": "mains hum", "large": "too large"}.get(
        problem
    ) or problem.replace("_", " ").replace("eeg", "EEG")
