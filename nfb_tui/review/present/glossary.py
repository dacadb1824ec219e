"""What the review's words mean, for someone who has never heard of neurofeedback."""

from nfb_tui.reporting.page import Table

_RECORD = {
    "EEG": "The brain's electrical waves, as electrodes on the head pick them up.",
    "Hz, µV, µV²": "Waves a second; millionths of a volt; and the unit of power, which is a "
    "rhythm's strength. An uncalibrated device gives counts in place of µV.",
    "Band, rhythm": "A range of wave speeds. From slow to fast they are delta, theta, alpha, SMR, "
    "beta and gamma.",
    "Protocol": "What is trained. Its trained measure is the number that the game follows.",
    "Beta/theta and the like": "One band's power divided by another's. A ratio has no unit.",
    "Relative power": "A band's share of the power in all bands, from 0 to 1.",
    "Focus, Alertness": "Scores in points, worked out from the waves. They test no ability.",
    "Baseline": "The still minute at the start, with which the training is compared.",
    "Trial": "One round of the game. An inverse trial rewards the opposite direction, and a "
    "transfer trial hides the feedback.",
    "Clean, artifact": "An artifact is a blink, a movement or lost signal. The artifact gate "
    "pauses feedback for it. All other time is clean, and only that is measured.",
    "Muscle": "The size of the fastest waves (30-45 Hz), which mostly come from tense muscles.",
    "Threshold": "The value that a measure has to pass to earn reward.",
    "Reward %": "The share of the clean time that earned reward.",
    "Adjusted score": "Reward % weighted by how hard the threshold was. It has no unit.",
}
_STATISTICS = {
    "Set-up": "Sessions that were measured the same way, and so can be compared.",
    "95 % interval": "The range in which the true change likely lies. If it includes 0, there is "
    "no clear change.",
    "p, corrected p": "How often chance alone would give a result this strong, from 0 to 1. Go by "
    "the corrected one: under 0.05 is usually called clear.",
    "ANOVA, F, df": "A test of whether sessions, or minutes, differ at all. A larger F is a larger "
    "difference, and df (degrees of freedom) says how much data it rests on.",
    "R², r, n": "How well a line fits, from 0 to 1; how closely two measures move together, from "
    "-1 to +1; and the number of points.",
}


def glossary(*, statistics: bool) -> Table:
    words = _RECORD | _STATISTICS if statistics else _RECORD
    return Table("", ("Word", "Meaning"), list(words.items()))


def explained(*words: str) -> str:
    """Some of the words with their meanings, a line each."""
    return "\n".join(f"{word}: {(_RECORD | _STATISTICS)[word]}" for word in words)
