"""Loading liblsl, which some platforms lack."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from sources.interface import SourceError

_CONFIG_FILES = ("lsl_api.cfg", "~/lsl_api/lsl_api.cfg", "/etc/lsl_api/lsl_api.cfg")


@cache
def load_pylsl() -> Any:
    """Import pylsl with its logging silenced. Raises SourceError if liblsl does not load."""
    try:
        import pylsl
    except (ImportError, OSError, RuntimeError, AttributeError) as error:
        raise SourceError(
            "LSL needs the library liblsl, which is missing or does not load here. Install it "
            "(`conda install -c conda-forge liblsl`, or from its releases), or name its file in "
            "PYLSL_LIB. The other sources work without it."
        ) from error
    # liblsl logs over the console's screen. This setting would replace a user's own file.
    if not os.environ.get("LSLAPICFG") and not any(
        Path(name).expanduser().exists() for name in _CONFIG_FILES
    ):
        with suppress(NotImplementedError):  # A liblsl before 1.17.7 cannot be silenced so.
            pylsl.set_config_content("[log]\nlevel = -3\n")
    return pylsl


def liblsl_version() -> str:
    major, minor = divmod(load_pylsl().library_version(), 100)
    return f"{major}.{minor}"
