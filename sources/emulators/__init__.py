"""Stand-ins for hardware: a device on a pseudo-terminal, or an LSL sender.

with SerialEmulator(make_firmware("cyton")) as board:   # board.address is the port
    board.handle_commands(0.01)                         # answers commands for that long
    if board.streaming:
        board.send(samples_uv)                          # on the wire when this returns
"""

from sources.emulators.firmware import Firmware, make_firmware
from sources.emulators.outputs import Emulator, LslEmulator, SerialEmulator, play

__all__ = ["Emulator", "Firmware", "LslEmulator", "SerialEmulator", "make_firmware", "play"]
