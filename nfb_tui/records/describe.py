"""A session in a few words, for the command line and the console alike."""

from collections.abc import Mapping, Sequence

from nfb_tui.records.summary import Calibration, Ending, SessionSummary, Trial
from nfb_tui.wording import clock

ENDINGS: dict[Ending, str] = {
    "running": "running",
    "completed": "completed",
    "stopped": "stopped by the operator",
    "changed": "ended for a change of site or protocol",
    "source_ended": "ended with its source",
    "interrupted": "interrupted",
    "baseline_refused": "ended at a refused baseline",
    "failed": "ended by a fault",
    "cut_off": "cut off",
    "imported": "imported",
}
DOUBTS = {
    "not_eeg": "The signal does not have the shape of EEG. It may be noise from an electrode that "
    "is off the skin, or constant muscle.",
    "no_contact": "The headset reported that it had no skin contact for part of the time.",
    "muscle": "Muscles were tense throughout, so relaxing them can pass for a change in the EEG.",
    "relaxed": "Muscles were tenser in the baseline than in training, so relaxing can pass for "
    "progress. A new baseline mends that.",
    "mains": "Mains hum was strong. It is filtered out, but it often means poor contact.",
    "eye_channel": "The eye channel was flat or lost, so blinks were detected in the EEG.",
}


def describe_doubts(doubts: Sequence[str] | Mapping[str, Sequence[str]]) -> list[str]:
    """A sentence for each doubt, with its electrodes if they are given.

    A doubt that a later release added is shown by its name.
    """
    electrodes = doubts if isinstance(doubts, Mapping) else {}
    places = {doubt: f" at {', '.join(labels)}" for doubt, labels in electrodes.items() if labels}
    return [f"Doubtful signal{places.get(one, '')}: {DOUBTS.get(one, one)}" for one in doubts]


def describe_calibration(calibration: Calibration) -> str:
    found = (
        f"The alpha frequency is {calibration.iaf_hz:.1f} Hz."
        if calibration.iaf_hz
        else "There is no clear alpha peak, so the bands stay as they are."
    )
    suggested = "theta/beta" if calibration.suggested_protocol == "theta-beta" else "SMR"
    return (
        f"{found} Theta/beta is {calibration.theta_beta:.2f}, for which the published rule "
        f"suggests {suggested} training. The choice is yours."
    )


def describe_session(summary: SessionSummary) -> list[str]:
    lines = [f"Session {ENDINGS[summary.ended]} after {clock(summary.seconds)}."]
    if summary.continues:
        lines.append(f"It continues session {summary.continues}, with another site or protocol.")
    lines += describe_doubts(summary.doubts)
    if summary.calibration:
        lines.append(describe_calibration(summary.calibration))
    return lines + [describe_trial(trial) for trial in summary.trials]


def describe_trial(trial: Trial) -> str:
    parts = [clock(trial.seconds), f"{clock(trial.clean_seconds)} clean"]
    if trial.reward_percent is not None:
        parts += [f"rewarded {trial.reward_percent:.0f} %", f"points {trial.points}"]
    if trial.tense_seconds >= 1:
        parts.append(f"tense for {clock(trial.tense_seconds)}")
    return f"Trial {trial.number} ({trial.kind}): {', '.join(parts)}."
