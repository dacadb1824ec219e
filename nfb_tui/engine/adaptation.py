"""Adaptation: thresholds that slowly follow the signal, so that their pass rates hold."""

from dataclasses import replace
from statistics import NormalDist

from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.thresholds import Threshold

ADAPT_EVERY_S = 5.0
_TIME_CONSTANT_S = 45.0


def adapted_value(threshold: Threshold, recent: Floats) -> float:
    """The threshold after one step toward the value at which `recent` has its pass rate."""
    distance = threshold.value_passing(recent, threshold.pass_percent) - threshold.value
    return threshold.value + distance * ADAPT_EVERY_S / _TIME_CONSTANT_S


def pass_percent_after(threshold: Threshold, value: float, recent: Floats | None) -> float:
    """The pass rate to aim for once the operator has moved a threshold to `value`.

    It is what that value passes of the `recent` signal, or without that, the old rate moved by as
    much as the threshold was. Either way, an easier threshold never leads to a harder aim.
    """
    scale, before = threshold.scale, threshold.pass_percent
    raised = scale.z_score(value) - scale.z_score(threshold.value)
    eased = -raised if threshold.side == "above" else raised
    if recent is None:
        normal = NormalDist()
        after = 100 * normal.cdf(normal.inv_cdf(min(max(before / 100, 0.001), 0.999)) + eased)
    else:
        after = replace(threshold, value=value).percent_passing(recent)
    return max(after, before) if eased > 0 else min(after, before) if eased else before
