"""Jobs that a spawned process can import."""

import os

from nfb_tui.errors import NfbError


def square(number):
    if number == "dies":
        os._exit(9)
    if number == "refused":
        raise NfbError("refused is no number.")
    return number**2
