"""Lab Streaming Layer. Nothing here loads liblsl or touches the network until it is called."""

from sources.lsl.inlet import open_lsl
from sources.lsl.outlet import FeedbackOutlet

__all__ = ["FeedbackOutlet", "open_lsl"]
