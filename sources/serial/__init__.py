"""Amplifiers on a serial port: an I/O-free codec for each, behind one driver."""

from sources.serial.driver import open_serial

__all__ = ["open_serial"]
