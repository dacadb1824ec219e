"""Data folders to back up and restore."""

import json
import os
import shutil
from pathlib import Path

FORMAT_1 = Path(__file__).parent.parent / "records" / "format_1"
TRAINEE, SESSION = "23fd385d0cf7", "20261220-090000-90aa23"


def use(home):
    """Work in this data folder. The `home` fixture puts the variable back."""
    os.environ["NFB_HOME"] = str(home)
    return home


def filled(home):
    shutil.copytree(FORMAT_1, home)
    return use(home)


def folder(home, session=SESSION):
    return home / "trainees" / TRAINEE / "sessions" / session


def add_session(home, day):
    new = folder(home, f"202612{day}-090000-abcdef")
    shutil.copytree(folder(FORMAT_1), new)
    summary = json.loads((new / "session.json").read_bytes())
    summary |= {"id": new.name, "started": f"2026-12-{day}T09:00:00+00:00"}
    (new / "session.json").write_text(json.dumps(summary))
    return new


def contents(root):
    """Every file's bytes, without the locks."""
    files = (path for path in root.rglob("*") if path.is_file() and path.suffix != ".lock")
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}
