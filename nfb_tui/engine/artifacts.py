"""The gate on the live signal: which limits apply, and what is held while it is closed."""

import math
from collections import deque

from nfb_tui.dsp.arrays import runs
from nfb_tui.dsp.artifact_features import ArtifactFeatures
from nfb_tui.dsp.gate import ArtifactLimits, lead_in_hops, with_lead_in
from nfb_tui.dsp.quality import ADVICE
from nfb_tui.engine.bands.average import Reading
from nfb_tui.engine.measures import Measures
from nfb_tui.engine.output import OutputBuffer
from nfb_tui.engine.pipeline import Pipeline
from nfb_tui.engine.recent import RECENT_S

# A swallow or a short clench holds the level, like a blink. A longer one lets it sink.
_CLENCH_HOLDS_S, _CLENCH_SINKS_IN_S = 2.5, 1.0
_EOG_NOTICE_AFTER_S, _EOG_NOTICE_AFTER_BLINKS = 3.0, 8
_ELECTRODE_NOTICE_AFTER_S = 5.0


class ArtifactWatch:
    """Steps the gate once a hop, and remembers the last 30 s of what it did."""

    def __init__(self, pipeline: Pipeline, output: OutputBuffer) -> None:
        montage = self._montage = pipeline.montage
        self.cause = ""
        """Why the gate is closed. Empty while it is open."""
        self.channel: int | None = None
        """The position of the source's channel in which that artifact is, if it is any one's."""
        self.held: Reading | None = None
        """The newest reading that no artifact has touched."""
        self._pipeline = pipeline
        self._output = output
        self._gate = pipeline.new_gate()
        self._provisional_limits = pipeline.limits_from([])
        self.features: deque[ArtifactFeatures] = deque(maxlen=montage.hops(RECENT_S))
        self._gated: deque[bool] = deque(maxlen=montage.hops(RECENT_S))
        self._lead_in: deque[Reading] = deque(maxlen=lead_in_hops(montage.hop_s))
        self._hops_a_second = montage.hops(1)
        self._hops = self._clench_hops = self._eog_change_hops = 0
        self._eog_is_live = True
        self._channel_hops = 0

    @property
    def filled(self) -> bool:
        """Whether the filters have seen enough samples to give a measure."""
        return self._hops > self._pipeline.memory_hops

    @property
    def level_share(self) -> float:
        """How much is left of the held level. Tension must not keep a high level for long."""
        over_s = self._clench_hops * self._montage.hop_s - _CLENCH_HOLDS_S
        return math.exp(-over_s / _CLENCH_SINKS_IN_S) if over_s > 0 else 1.0

    def step(
        self,
        features: ArtifactFeatures,
        limits: ArtifactLimits | None,
        *,
        stale: bool,
        asleep: bool,
    ) -> None:
        """Test one hop. Without a baseline's `limits`, they come from the last 30 s."""
        self._hops += 1
        if limits is None and self._hops % self._hops_a_second == 0:
            self._provisional_limits = self._pipeline.limits_from(self.features)
        limits = limits or self._provisional_limits
        self.cause = self._gate.step(features, limits, stale)
        if asleep and self.cause in ("", "eyes", "movement"):
            self.cause, self.channel = "sleep", None
        elif self.cause or self.channel is not None:
            self._follow_channel(self._pipeline.channel_of(self._gate))
        self.features.append(features)
        self._gated.append(bool(self.cause) and self.filled)
        if self.cause and self._lead_in:
            # The artifact began before it was detected, so the game holds an earlier reading.
            self.held = self._lead_in[0]
            self._lead_in.clear()
        clenched = self.cause and (self._clench_hops or features.muscle > limits.muscle)
        self._clench_hops = self._clench_hops + 1 if clenched else 0
        if self._montage.eog is not None and self.cause in ("", "eyes"):
            misses_blinks = self._gate.blinks_missed_by_eog >= _EOG_NOTICE_AFTER_BLINKS
            self._follow_eog(limits.uses_eog(features) and not misses_blinks)

    def keep(self, reading: Reading) -> None:
        """Take the reading of a hop that was clean."""
        self.held = reading
        self._lead_in.append(reading)

    def rescale(self, factors: list[float], measures: Measures) -> None:
        """Carry the readings over to moved bands, or a held level would jump."""

        def rescaled(reading: Reading) -> Reading:
            powers = [power * factor for power, factor in zip(reading.powers, factors, strict=True)]
            return Reading(measures.values(powers), powers, reading.muscle_excesses)

        self.held = self.held and rescaled(self.held)
        self._lead_in = deque(map(rescaled, self._lead_in), self._lead_in.maxlen)

    def clean_percent(self) -> float:
        unfilled = max(self._pipeline.memory_hops - (self._hops - len(self._gated)), 0)
        clean = ~with_lead_in(list(self._gated), self._montage.hop_s)[unfilled:]
        return 100 * int(clean.sum()) / max(len(clean), 1)

    def spans(self) -> list[tuple[float, float]]:
        """The start and end of each recent artifact, in seconds of the session."""
        first, hop_s = self._hops - len(self._gated), self._montage.hop_s
        artifacts = runs(with_lead_in(list(self._gated), hop_s))
        return [((first + 1 + start) * hop_s, (first + stop) * hop_s) for start, stop in artifacts]

    def _follow_channel(self, channel: int | None) -> None:
        """Tell the operator when one of several electrodes keeps the gate closed."""
        lasts = channel is not None and channel == self.channel
        self.channel, self._channel_hops = channel, self._channel_hops + 1 if lasts else 0
        is_due = self._channel_hops == _ELECTRODE_NOTICE_AFTER_S * self._hops_a_second
        if is_due and channel is not None and len(self._montage.electrodes) > 1:
            label = self._montage.info.labels[channel]
            self._output.log_notice(f"Feedback is paused because of {label}. {ADVICE[self.cause]}")

    def _follow_eog(self, is_live: bool) -> None:
        """Tell the operator when the eye channel has died or come back, and stayed so."""
        self._eog_change_hops = 0 if is_live == self._eog_is_live else self._eog_change_hops + 1
        if self._eog_change_hops > _EOG_NOTICE_AFTER_S * self._hops_a_second:
            self._eog_is_live, self._eog_change_hops = is_live, 0
            state = (
                "works again."
                if is_live
                else "is flat, lost or loose, so blinks are detected in the EEG. Check it."
            )
            self._output.log_notice(f"The eye channel {self._output.summary.eog} {state}")
