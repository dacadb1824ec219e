"""A protocol in plain words, for lists and for the set-up screen."""

from profiles.bands import USUAL_ALPHA_HZ, Band
from profiles.protocol import Criterion, Protocol

DIRECTIONS = {"above": "up", "below": "down", "inside": "within a range"}
_FORMULAS = {
    "ratio": "the power of {} over that of {}",
    "focus": "0 to 100, higher as the amplitude of {} falls",
    "relative": "the share of {} in the power of {}",
    "asymmetry": "the natural logarithm of the power of {} over that of {}",
    "coherence": "how closely {} keeps in step with {}, from 0 to 1",
}
_ESTIMATORS = {"fft": "from a 2 s FFT", "butterworth": "from Butterworth filters"}


def edges_text(band: Band) -> str:
    """A band's edges, such as `12-15 Hz` or `peak +0 to +2 Hz`."""
    low_hz, high_hz = band.hz
    if band.from_alpha:
        return f"peak {low_hz:+g} to {high_hz:+g} Hz"
    return f"{low_hz:g}-{high_hz:g} Hz"


def trained_text(protocol: Protocol) -> str:
    """What is rewarded, without the inhibits and guards, such as `Beta up, SMR up`."""
    rewards = [one for one in protocol.criteria if one.role == "reward"] or protocol.criteria
    return ", ".join(_demand(protocol, criterion) for criterion in rewards)


def signals_text(protocol: Protocol, site: str | None = None) -> str:
    """The signals and where they are taken: at `site`, or else at the protocol's own."""
    site, count = site or protocol.site, protocol.signal_count
    if count == 1:
        return f"One signal, at {site or 'a site of your choice'}"
    sites = [one.strip() for one in (site or "").split(",")]
    if len(sites) != count:
        return f"{count} signals ({', '.join(protocol.signals)}), which need {count} sites"
    places = (f"{name} at {one}" for name, one in zip(protocol.signals, sites, strict=True))
    return f"{count} signals: {', '.join(places)}"


def bands_text(protocol: Protocol) -> list[str]:
    """A line for each band, with its edges in hertz and its signal."""
    lines = []
    for name, (low_hz, high_hz) in protocol.bands_for(None).items():
        band = protocol.band(name)
        line = f"{protocol.label(f'{name}_uv2')} {low_hz:g}-{high_hz:g} Hz"
        if band.from_alpha:
            line += f" if the alpha peak is at {USUAL_ALPHA_HZ:g} Hz"
        if protocol.signal_count > 1:
            line += f" ({band.signal or 'each signal'})"
        lines.append(line)
    return lines


def describe_protocol(protocol: Protocol) -> dict[str, list[str]]:
    """All that a protocol does, as lines under headings."""
    sections = {
        "Signals": [signals_text(protocol)],
        "Eyes": ["Closed, in the baseline too" if protocol.eyes == "closed" else "Open"],
        "Bands": bands_text(protocol),
        "Measures": [_measure(protocol, name) for name in protocol.measures],
        "Level": [f"{protocol.label(protocol.trained)}; {protocol.level.better} is better"],
        "Criteria": [_criterion(protocol, criterion) for criterion in protocol.criteria],
        "Also": _other_settings(protocol),
    }
    return {heading: lines for heading, lines in sections.items() if lines}


def _demand(protocol: Protocol, criterion: Criterion) -> str:
    return f"{protocol.label(protocol.measure_of(criterion))} {DIRECTIONS[criterion.keep]}"


def _criterion(protocol: Protocol, criterion: Criterion) -> str:
    fixed = f", at {criterion.factor:g} × the baseline's mean" if criterion.factor else ""
    return f"{_demand(protocol, criterion)} ({criterion.role}{fixed})"


def _measure(protocol: Protocol, name: str) -> str:
    measure = protocol.measures[name]
    parts = (protocol.label(f"{part}_uv2") for part in protocol.parts(name))
    scale = f", times {measure.scale:g}" if measure.scale != 1 else ""
    return f"{protocol.label(name)}: {_FORMULAS[measure.formula].format(*parts)}{scale}"


def _other_settings(protocol: Protocol) -> list[str]:
    lines = []
    if protocol.individual_bands and not all(protocol.band(b).from_alpha for b in protocol.bands):
        theta = ", and theta is 0.4 to 0.6 of it" if "theta" in protocol.bands else ""
        lines.append(f"A trainee's alpha frequency scales the bands{theta}")
    if protocol.estimator in _ESTIMATORS:
        lines.append(f"Band power comes {_ESTIMATORS[protocol.estimator]}")
    if protocol.average_s:
        lines.append(f"Band power is averaged over about {protocol.average_s:g} s")
    if protocol.gate == "eyes":
        lines.append("The gate watches the eyes, but not muscle or movement")
    if protocol.sleep_guard:
        band = protocol.label(f"{protocol.sleep_guard}_uv2")
        lines.append(f"A lasting rise of {band} is taken for sleep, and stops reward")
    if protocol.game:
        lines.append(f"The game is {protocol.game}, unless you choose another")
    return lines
