"""An engine over a stored session's signal, which can be taken to any place in it."""

import pickle
from dataclasses import dataclass, field

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.engine import commands
from nfb_tui.engine.engine import Engine
from nfb_tui.engine.output import Output
from nfb_tui.records.events import Event
from nfb_tui.records.minutes import Minute
from sources.replay import RecordingPlayback

_BLOCK_S = 5.0
_LEAST_BLOCKS_BETWEEN_CHECKPOINTS = 4
_MOST_CHECKPOINTS = 30


@dataclass
class Progress:
    """An engine, with all that it has produced which a console shows."""

    engine: Engine
    sample_count: int = 0
    events: list[Event] = field(default_factory=list)
    minutes: list[Minute] = field(default_factory=list)
    spectrum: Spectrum | None = None


class SeekableEngine:
    """Feeds an engine from a recording, and keeps copies of it along the way.

    The engine is deterministic, so running on from a copy gives what an unbroken run gives.
    """

    def __init__(self, engine: Engine, source: RecordingPlayback, duration_s: float) -> None:
        self.progress = Progress(engine)
        self._source = source
        rate_hz = source.info.sampling_rate_hz
        self.sample_total = round(duration_s * rate_hz)
        self._block = round(_BLOCK_S * rate_hz)
        blocks = self.sample_total // self._block // _MOST_CHECKPOINTS
        self._checkpoint_every = self._block * max(blocks, _LEAST_BLOCKS_BETWEEN_CHECKPOINTS)
        self._checkpoints = {0: pickle.dumps(self.progress)}

    def approach(self, target: int) -> bool:
        """Do one short piece of the way to a sample, and give whether it has been reached."""
        nearest = max(count for count in self._checkpoints if count <= target)
        if not nearest <= self.progress.sample_count <= target:
            self.progress = pickle.loads(self._checkpoints[nearest])
            self._source.seek(nearest)
        self.advance(target - self.progress.sample_count)
        return self.progress.sample_count == target or self.progress.engine.finished

    def advance(self, most: int) -> tuple[Floats | None, Output]:
        """Feed up to so many samples, and give them with the engine's output."""
        progress, engine = self.progress, self.progress.engine
        count = min(most, self._block - progress.sample_count % self._block)
        samples = None
        if count > 0 and not engine.finished:
            samples = self._feed(min(count, self.sample_total - progress.sample_count))
        output = engine.take_output()
        progress.events += output.events
        progress.minutes += output.minutes
        progress.spectrum = output.spectrum or progress.spectrum
        is_due = progress.sample_count % self._checkpoint_every == 0
        if is_due and progress.sample_count not in self._checkpoints:
            self._checkpoints[progress.sample_count] = pickle.dumps(progress)
        return samples, output

    def _feed(self, count: int) -> Floats | None:
        progress, engine, samples = self.progress, self.progress.engine, None
        if chunk := self._source.take(count):
            samples = chunk.samples[: engine.feed(chunk.samples, no_contact=chunk.no_contact)]
            progress.sample_count += len(samples)
        if chunk is None or progress.sample_count >= self.sample_total:
            engine.apply(commands.Stop("source_ended"))
        # An imported recording has no operator's answer to a refused baseline. It is repeated at
        # the end of a block, which is the same place at any speed.
        elif progress.sample_count % self._block == 0 and engine.status().step == "refusal":
            engine.apply(commands.RepeatBaseline())
        return samples
