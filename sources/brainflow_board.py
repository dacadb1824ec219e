"""Any board that BrainFlow supports."""

import difflib
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from sources.interface import (
    MICROVOLTS_PER_UNIT,
    Channel,
    InputOptions,
    Source,
    SourceError,
    SourceInfo,
)
from sources.live.gaps import CounterGaps
from sources.live.link import WAIT_S, Delivery, Link, numbered, relabel, split_settings
from sources.live.reconnecting import ReconnectingSource
from sources.serial.cyton import CYTON_RAILS_UV
from sources.sites import kind_from_label

_POLL_S = 0.002
"""The polling interval. BrainFlow has no call that waits for data."""
_COUNTER_MODULI = {
    r"cyton(-daisy)?|synthetic": 256,
    r"muse-(2016|2|s)(-bled)?": 65_536,
    # Its hundreds tell the kind of compression, so a step from 0 to 101 loses nothing.
    r"ganglion(-native)?": 100,
}
_ADDRESS_ADVICE = (
    "Switch it on, close other programs that use it, and say where it is, as in "
    "brainflow:BOARD,serial_port=PORT (Bluetooth: mac_address; Wi-Fi: ip_address and ip_port)."
)


def open_brainflow(board: str, options: InputOptions) -> Source:
    """Open a board that is given as its name or number, followed by any `,key=value` settings."""
    try:
        import brainflow

        brainflow.BoardShim.disable_board_logger()
    except ImportError as error:
        raise SourceError(
            'BrainFlow is not installed. In the project\'s folder run: pip install ".[brainflow]"'
        ) from error
    except OSError as error:
        raise SourceError(
            f"BrainFlow's library does not load on this computer ({error}). Build BrainFlow from "
            "its source, or bring the board in over LSL."
        ) from error
    parameters = brainflow.BrainFlowInputParams()
    name, settings = split_settings(board, vars(parameters))
    for key, text in settings.items():
        setattr(parameters, key, _setting(brainflow, key, text, getattr(parameters, key)))
    board_id = _find_board(brainflow, name)
    return ReconnectingSource(lambda _: _BoardLink(brainflow, board_id, parameters, options))


def _setting(brainflow: Any, key: str, text: str, default: object) -> object:
    if key == "master_board":
        return _find_board(brainflow, text).value
    if isinstance(default, str):
        return text
    if not text.isdecimal():
        raise SourceError(f"{key}={text} is not a whole number. Write it like {key}=5.")
    return int(text)


def _short_name(name: str) -> str:
    return re.sub(r"[\s_]+", "-", name.casefold()).removesuffix("-board")


def _counter_modulus(board_name: str) -> int | None:
    name = _short_name(board_name)
    return next((it for names, it in _COUNTER_MODULI.items() if re.fullmatch(names, name)), None)


def _find_board(brainflow: Any, text: str) -> Any:
    boards = {_short_name(it.name): it for it in brainflow.BoardIds if it.name != "NO_BOARD"}
    wanted = _short_name(text)
    for name, board in boards.items():
        if wanted == str(board.value) or wanted.replace("-", "") == name.replace("-", ""):
            return board
    near = [name for name in boards if wanted and name.startswith(wanted)]
    near = near or difflib.get_close_matches(wanted, boards) or sorted(boards)
    raise SourceError(f"BrainFlow has no board {text!r}. Try one of: {', '.join(near)}.")


class _BoardLink(Link):
    """A connection to a board through a BrainFlow session."""

    burst_advice = (
        "Move it nearer its receiver; with an FTDI dongle, set the latency timer to 1 ms."
    )

    def __init__(self, brainflow: Any, board: Any, parameters: Any, options: InputOptions) -> None:
        self._error = brainflow.BrainFlowError
        self._name = f"BrainFlow {_short_name(board.name)}"
        with self._as_source_error():
            self._board = brainflow.BoardShim(board.value, parameters)
            description = brainflow.BoardShim.get_board_descr(self._board.get_board_id())
        self._rows, channels = _channels(description, rails=board.name.startswith("CYTON"))
        if not self._rows:
            raise SourceError(f"{self._name} has no EEG channels. Choose another board.")
        self._counter_row = description.get("package_num_channel")
        self._factor = MICROVOLTS_PER_UNIT[options.unit or "uV"]
        self.info = SourceInfo(
            kind="brainflow",
            name=self._name,
            channels=relabel(channels, options.labels),
            sampling_rate_hz=float(options.rate_hz or description["sampling_rate"]),
            calibrated=options.unit != "counts",
        )
        self._gaps = CounterGaps(self.info.sampling_rate_hz, _counter_modulus(board.name))
        try:
            with self._as_source_error():
                self._board.prepare_session()
                self._board.start_stream()
        except BaseException:
            self.close()
            raise

    def receive(self) -> Delivery:
        deadline_s = time.monotonic() + WAIT_S
        with self._as_source_error():
            while not self._board.get_board_data_count():
                if time.monotonic() >= deadline_s:
                    return Delivery(np.empty((0, len(self._rows))))
                time.sleep(_POLL_S)
            table = self._board.get_board_data()
        samples = table[self._rows].T * self._factor
        if self._counter_row is not None:
            samples = self._gaps.mark(samples, table[self._counter_row])
        return Delivery(samples)

    def close(self) -> None:
        # Drop the object now. Collected later, it would release the next link's session.
        board, self._board = self._board, None
        with suppress(self._error):
            board.release_session()

    @contextmanager
    def _as_source_error(self) -> Iterator[None]:
        try:
            yield
        except self._error as error:
            raise SourceError(
                f"{self._name} cannot be reached ({error}). {_ADDRESS_ADVICE}"
            ) from error


def _channels(description: dict[str, Any], *, rails: bool) -> tuple[list[int], list[Channel]]:
    """Return the rows to read and their channels. A row listed as both EEG and EOG is EEG."""
    brain = description.get("eeg_channels", [])
    eyes = [row for row in description.get("eog_channels", []) if brain and row not in brain]
    names = description.get("eeg_names", "").split(",")
    labels = names if len(names) == len(brain) and all(names) else numbered(len(brain))
    channels = [
        Channel(label, kind_from_label(label), CYTON_RAILS_UV if rails else None)
        for label in labels
    ]
    channels += [Channel(f"EOG{number}", "eog") for number in range(1, len(eyes) + 1)]
    return brain + eyes, channels
