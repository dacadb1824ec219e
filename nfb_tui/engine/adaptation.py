"""Adaptation: thresholds that slowly follow the signal, so that their pass rates hold."""

from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.thresholds import Threshold

ADAPT_EVERY_S = 5.0
_TIME_CONSTANT_S = 45.0


def adapted_value(threshold: Threshold, recent: Floats) -> float:
    """The threshold after one step toward the value at which `recent` has its pass rate."""
    distance = threshold.value_passing(recent, threshold.pass_percent) - threshold.value
    return threshold.value + distance * ADAPT_EVERY_S / _TIME_CONSTANT_S
