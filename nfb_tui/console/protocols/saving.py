"""Saving a made protocol: asking for its file's name, and before a file is replaced."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from textual.app import App

from nfb_tui.console.dialogs import Ask, Confirm
from nfb_tui.errors import explain, user_errors
from nfb_tui.records.home import data_home, private_folder
from nfb_tui.wording import printable
from profiles import ProfileError, loader
from profiles.protocol import Protocol


def own_file(name: str) -> Path | None:
    """The file of this name among the user's protocols, if there is one."""
    with suppress(ProfileError):
        path = loader.locate(Protocol, name, data_home())
        if path.parent == data_home() / "protocols" and path.stem == name:
            return path
    return None


async def save_asking(app: App[Any], protocol: Protocol, name: str) -> Path | None:
    """Ask until the protocol is saved, and return its file. Return None if the user gives up."""
    problem = ""
    while answer := await app.push_screen_wait(Ask(f"{problem}The file's name:", name)):
        name, problem = answer.removesuffix(".toml"), ""
        try:
            if (path := own_file(name)) is None:
                return loader.save(protocol, protocol.title, private_folder(), name=name)
            question = f"Replace {path.name}? The old file is kept as {path.stem}.toml.bak."
            if await app.push_screen_wait(Confirm(printable(question), "Replace")):
                loader.replace(protocol, path)
                return path
        except user_errors() as error:
            problem = f"{printable(explain(error))}\n\n"
    return None
