"""The data folder."""

import os
from pathlib import Path

from platformdirs import user_data_path


def data_home() -> Path:
    """Where the data folder is or would be. Only `private_folder` creates it."""
    moved = os.environ.get("NFB_HOME")
    return Path(os.path.expanduser(moved)) if moved else user_data_path("nfb", appauthor=False)


def private_folder(*parts: str) -> Path:
    """A folder in the data folder, created so that only its owner can enter."""
    folder = data_home()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for part in parts:
        folder /= part
        folder.mkdir(mode=0o700, exist_ok=True)
    return folder
