"""The words and tables of the live screen."""

import math
import textwrap
from collections.abc import Sequence

from rich.cells import cell_len, set_cell_size

from games import Feedback
from nfb_tui.console.live.drawing import StyledLine, bar, format_value
from nfb_tui.console.live.sample_buffer import SampleBuffer
from nfb_tui.dsp.quality import ADVICE, ChannelQuality
from nfb_tui.engine.minute_stats import LEAST_CLEAN_S
from nfb_tui.engine.status import Gauge
from nfb_tui.records import events
from nfb_tui.records.describe import describe_calibration, describe_doubts
from nfb_tui.records.events import Event
from nfb_tui.records.minutes import Minute
from nfb_tui.records.summary import TRIAL_KINDS, SessionSummary
from nfb_tui.session.ipc.messages import Snapshot, Started
from nfb_tui.wording import clock

_STEPS = {
    "check": "Signal check",
    "calibration": "Alpha calibration",
    "baseline": "Baseline",
    "approval": "Baseline done",
    "refusal": "Baseline refused",
    "train": "Trial",
    "inverse": "Inverse trial",
    "transfer": "Transfer trial",
    "rest": "Rest",
    "ended": "Ended",
}
_BANDS = ("delta", "theta", "alpha", "low_beta", "high_beta", "gamma")


def step_text(snapshot: Snapshot) -> str:
    """Name the current step, with the trial's number and the time left."""
    feedback, status = snapshot.feedback, snapshot.status
    text = _STEPS[status.step]
    if status.step in TRIAL_KINDS:
        text += f" {feedback.trial} of {status.trial_count}"
    if math.isfinite(feedback.duration_s):
        text += f" · {clock(max(feedback.duration_s - feedback.elapsed_s, 0))} left"
    return f"PAUSED · {text}" if feedback.phase == "paused" else text


def title_line(started: Started, snapshot: Snapshot, width: int, *, replay: bool) -> StyledLine:
    summary = started.summary
    who = (
        "Replay"
        if replay
        else started.trainee_name or ("Simulator" if summary.simulated else "nfb")
    )
    what = f"{_heading(summary.protocol)} at {summary.site}"
    uncalibrated = [] if started.info.calibrated else ["uncalibrated"]
    left = " · ".join([who, what, *uncalibrated, _heading(summary.profile)])
    return _spread([(left, "strong")], [(step_text(snapshot), "mark")], width)


def signal_line(snapshot: Snapshot, summary: SessionSummary, width: int) -> StyledLine:
    """Show the signal's state and, in a trial, the reward. A write error replaces both."""
    feedback, status = snapshot.feedback, snapshot.status
    if snapshot.write_error:
        return [(f"✗ NOT SAVING. {snapshot.write_error}", "bad")]
    left = _signal_state(feedback, snapshot.rates.clean_percent, summary)
    if status.step not in TRIAL_KINDS:
        return left
    reward = ("● reward", "good") if feedback.reward else ("○ reward", "dim")
    return _spread(left, [reward, (f"  points {feedback.points:<4}", "plain")], width)


def problem_name(problem: str) -> str:
    """A cause of the gate or a channel's problem, as the screen spells it."""
    return problem.replace("_", " ").replace("eeg", "EEG")


def _signal_state(feedback: Feedback, clean_percent: float, summary: SessionSummary) -> StyledLine:
    if feedback.signal_lost:
        return [("✗ Signal lost. The clock stands; reconnecting…", "bad")]
    share = (f" · {clean_percent:.0f} % clean in 30 s", "dim")
    if feedback.artifact:
        return [(f"✗ Held: {problem_name(feedback.artifact):<8}", "bad"), share]
    if feedback.tension:
        return [("! Tense: loosen the jaw", "mark"), share]
    if may_not_be_eeg(summary):
        return [("! May not be EEG", "mark"), share]
    if not summary.gate:
        return [("! Artifact gate off", "mark")]
    return [("✓ Signal clean  ", "good"), share]


def may_not_be_eeg(summary: SessionSummary) -> bool:
    """Whether the newest accepted baseline lacked the shape of EEG."""
    accepted = [baseline for baseline in summary.baselines if not baseline.refused]
    return bool(accepted) and "not_eeg" in accepted[-1].doubts


def guidance(snapshot: Snapshot, summary: SessionSummary) -> str:
    """Tell the operator what to do now. The text is empty while a trial runs."""
    status, baseline = snapshot.status, summary.baselines[-1] if summary.baselines else None
    if status.step == "check" and math.isinf(snapshot.feedback.duration_s):
        if status.next_step == "calibration":
            return "When the signal is good, ask for closed eyes and press Enter to measure alpha."
        found = f"{describe_calibration(summary.calibration)} " if summary.calibration else ""
        again = "" if found else " Or press i to measure the alpha frequency first."
        return f"{found}When the signal is good, press Enter for the baseline.{again}"
    if status.step == "approval" and baseline and baseline.doubts:
        return f"{' '.join(describe_doubts(baseline.doubts))} Enter accepts it, b repeats it."
    if status.step == "approval" and baseline:
        return (
            f"{baseline.clean_seconds:.0f} of {baseline.seconds:.0f} s were clean. "
            "A good spectrum falls from left to right, often with a hump near 10 Hz. "
            "Enter accepts it, b repeats it."
        )
    if status.step == "refusal" and baseline:
        keep = ", or k to keep the earlier thresholds" if status.gauges else ""
        return f"{baseline.refused} Press Enter to repeat the baseline{keep}."
    return {
        "calibration": "The trainee sits still with closed eyes.",
        "baseline": "The trainee sits still and looks at the cross. Thresholds come from this.",
        "rest": "A rest. Enter starts the next trial now.",
    }.get(status.step, "")


def check_lines(samples: SampleBuffer, site: int, width: int, height: int) -> list[StyledLine]:
    """List as many channels as fit: the trained one first, then those with a problem."""
    if samples.t_s < 1:
        return [[("Listening…", "dim")]]
    qualities = {channel: samples.quality(channel) for channel in range(len(samples.info.channels))}
    order = sorted(qualities, key=lambda channel: (channel != site, not qualities[channel].problem))
    problem = qualities[site].problem or qualities[order[min(1, len(order) - 1)]].problem
    advice = ADVICE[problem] if problem else "Every channel looks good."
    if problem and not qualities[site].problem:
        advice = f"Elsewhere: {advice}"
    advice_lines = textwrap.wrap(advice, max(width, 20))
    shown = order[: max(height - len(advice_lines), 1)]
    lines = [_quality_line(samples, one, qualities[one], one == site, width) for one in shown]
    return lines + [[(text, "mark" if problem else "good")] for text in advice_lines]


def _quality_line(
    samples: SampleBuffer, channel: int, quality: ChannelQuality, trained: bool, width: int
) -> StyledLine:
    role, unit = "bad" if quality.problem else "good", "µV" if samples.info.calibrated else "  "
    label = set_cell_size(samples.info.labels[channel], 16)
    return [
        (f"{'▶' if trained else ' '} {label} ", "strong" if trained else "plain"),
        (f"✗ {problem_name(quality.problem):<8}" if quality.problem else "✓ good    ", role),
        (f"EEG {quality.size_uv:5.0f} {unit}  hum {quality.mains_uv:5.0f} {unit}  noise ", "dim"),
        *bar(quality.noise, max(min(width - 63, 40), 4), role, 0.5),
    ]


def minute_lines(minutes: Sequence[Minute], label: str, height: int) -> list[StyledLine]:
    """Tabulate as many of the newest minutes as fit."""
    if not minutes:
        return [[("A row appears after the baseline and after each minute of training.", "dim")]]
    head = f"min phase    clean delta theta alpha  lo-β  hi-β gamma {label[:10]:>10} reward"
    lines: list[StyledLine] = [[(head, "dim")]]
    for row in minutes[-max(height - 1, 1) :]:
        text = f"{row.minute:3} {row.phase:<8} {row.clean_seconds:3.0f} s "
        if row.trained is None:
            lines.append(
                [(text, "plain"), (f"measures take {LEAST_CLEAN_S:g} clean seconds", "dim")]
            )
            continue
        bands = " ".join(f"{getattr(row, band):5.0%}" for band in _BANDS)
        reward = "" if row.reward_percent is None else f"{row.reward_percent:4.0f} %"
        lines.append(
            [
                (text + bands, "plain"),
                (f" {format_value(row.trained):>10} ", "strong"),
                (reward, "plain"),
            ]
        )
    return lines


def log_lines(logged: Sequence[Event], gauges: Sequence[Gauge], height: int) -> list[StyledLine]:
    """List as many of the newest events as fit."""
    labels = {gauge.name: gauge.label for gauge in gauges}
    told = [(event.t, text) for event in logged if (text := _event_text(event, labels))]
    return [[(f"{clock(t_s):>6} ", "dim"), (text, "plain")] for t_s, text in told[-height:]]


def _event_text(event: Event, labels: dict[str, str]) -> str:
    match event:
        case events.PhaseEvent():
            return _STEPS[event.step] if event.begins else f"Now: {event.phase}"
        case events.ThresholdEvent():
            name = labels.get(event.name, event.name)
            return (
                f"{name} {format_value(event.previous)} → {format_value(event.value)} ({event.how})"
            )
        case events.NoteEvent() | events.NoticeEvent():
            return " ".join(event.text.split())
        case events.GapEvent():
            return f"Gap of {event.seconds:.2f} s"
        case events.TensionEvent():
            return f"Tense muscles for {event.seconds:.0f} s"
        case events.NoContactEvent():
            return f"No skin contact for {event.seconds:.0f} s"
        case events.MarkEvent():
            return f"Trial {event.trial} marked {'good' if event.bad is None else 'bad'}"
        case events.ExtendEvent():
            return f"Extended by {event.seconds:g} s"
    return ""


def _heading(settings: dict[str, object]) -> str:
    return str(settings.get("title") or settings.get("name"))


def _spread(left: StyledLine, right: StyledLine, width: int) -> StyledLine:
    """Align one part left and one right. The left part is cut if both do not fit."""
    room = max(width - sum(cell_len(text) for text, _ in right) - 1, 0)
    fitted = []
    for text, role in left:
        fitted.append((set_cell_size(text, min(cell_len(text), room)), role))
        room -= cell_len(fitted[-1][0])
    return [*fitted, (" " * (room + 1), "plain"), *right]
