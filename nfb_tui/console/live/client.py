"""The live screen's view of its session."""

from nfb_tui.console.live.sample_buffer import SampleBuffer
from nfb_tui.session.ipc import messages
from nfb_tui.session.ipc.client import SessionClient


class LiveClient(SessionClient):
    """A session's client that also keeps the newest samples, for the views of the signal."""

    samples: SampleBuffer | None = None

    def receive(self, message: object) -> None:
        if isinstance(message, messages.Started):
            self.samples = SampleBuffer(message.info)
        elif isinstance(message, messages.Jumped) and self.samples:
            samples = SampleBuffer(self.samples.info)
            samples.add(message.samples, message.sample_count)
            self.samples = samples
        elif isinstance(message, messages.Snapshot) and self.samples:
            self.samples.add(message.samples, message.sample_count)
        super().receive(message)
