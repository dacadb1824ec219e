"""The measures of the per-minute table, and their names in prose."""

BANDS = ("delta", "theta", "alpha", "low_beta", "high_beta", "gamma")
RATIOS = {
    "theta_low_beta": (("theta",), ("low_beta",)),
    "theta_high_beta": (("theta",), ("high_beta",)),
    "theta_beta": (("theta",), ("low_beta", "high_beta")),
    "theta_alpha": (("theta",), ("alpha",)),
}
"""For each ratio, the bands of its numerator and those of its denominator."""
ANALYSED = (*BANDS, *RATIOS, "focus", "alertness")
"""The measures of Hillard's (2012) analysis. None of them depends on a threshold."""

FIXED_LABELS = {"theta_beta": "theta/(low+high beta)"}
"""A protocol's beta is narrower, so a plain theta/beta would pass for its ratio upside down."""
FIXED_BANDS = (
    "Apart from the trained measure, the bands are the same for every protocol: delta 2-4, theta "
    "4-8, alpha 8-13, low beta 13-18, high beta 18-30 and gamma 30-45 Hz. A protocol has bands of "
    "its own, so its ratio is not one of these turned upside down. Relative power is a share from "
    "0 to 1, ratios have no unit, and Focus and Alertness are in points."
)

_PLAIN_WORDS = (
    "Delta",
    "Theta",
    "Alpha",
    "Beta",
    "Gamma",
    "Low ",
    "High ",
    "Upper ",
    "Relative ",
    "Asymmetry",
    "Coherence",
)
_LABELS = {
    **{band: f"relative {band}" for band in BANDS},
    **{f"{band}_magnitude": f"{band} magnitude" for band in BANDS},
    **{f"{band}_uv2": f"{band} power" for band in BANDS},
    **{name: name.replace("_", "/", 1) for name in (*RATIOS, "alpha_delta", "delta_alpha")},
    "beta_theta": "beta/theta",
    "smr_uv2": "SMR power",
    "beta_uv2": "beta power",
    "alertness_low": "Alertness low",
    "alertness_high": "Alertness high",
    "focus": "Focus",
    "alertness": "Alertness",
    "trained": "trained measure",
    "reward_percent": "reward %",
    "iaf_hz": "alpha frequency",
}


def in_prose(label: str) -> str:
    """A protocol's label within a sentence: a band loses its capital, Focus and SMR keep theirs."""
    return label[0].lower() + label[1:] if label.startswith(_PLAIN_WORDS) else label


def measure_label(name: str) -> str:
    """Return a measure's name in prose. An unknown name stays as it is."""
    return _LABELS[name].replace("_", " ") if name in _LABELS else name
