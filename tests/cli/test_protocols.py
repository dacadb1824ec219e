import json
import subprocess
import sys
import tomllib

import pytest

from profiles import ProfileError
from profiles.loader import catalogue, load
from profiles.protocol import Protocol
from tests.cli.commands import run


def test_the_list_has_own_files_and_says_why_one_does_not_load(home):
    run("protocols", "copy", "smr", "my_smr")
    (home / "protocols/broken.toml").write_text("site = Fz")
    listed = run("protocols")
    rows = [" ".join(line.split()) for line in listed.stdout.splitlines()]
    assert [row.split()[0] for row in rows[1:4]] == ["theta-beta", "smr", "focus-alertness"]
    assert "beta-smr Beta and SMR C3,C4 built-in Beta up, SMR up" in rows
    assert rows[-1] == "my_smr my_smr C4 own SMR up"
    assert "broken.toml is not valid TOML" in listed.stderr
    own = json.loads(run("protocols", "--json").stdout)[-1]
    assert (own["built_in"], own["path"]) == (False, str(home / "protocols/my_smr.toml"))


def test_every_built_in_protocol_is_described():
    shown = {one.name: run("protocols", "show", one.name).stdout for one in catalogue(Protocol)[0]}
    assert all(f"{name}.toml" in text for name, text in shown.items())
    for words in ("left at C3, right at C4", "Beta 15-18 Hz (left)", "Theta right down (inhibit)"):
        assert words in shown["beta-smr"]
    assert "Alpha right over that of Alpha left" in shown["alpha-asymmetry"]
    assert "Closed, in the baseline too" in shown["alpha-theta"]
    assert "10-12 Hz if the alpha peak is at 10 Hz" in shown["upper-alpha"]
    assert tomllib.loads(run("protocols", "show", "smr", "--toml").stdout)["site"] == "C4"


def test_a_copy_stays_in_the_folder_and_overwrites_nothing(home):
    said = run("protocols", "copy", "beta-smr", "../My \x1b[2Jown.toml").stdout
    (path,) = (home / "protocols").iterdir()
    assert str(path) in said
    assert "\x1b" not in run("protocols").stdout + run("protocols", "show", path.stem).stdout
    for taken in (path.stem.upper(), "smr", "alpha-theta", "..", "a\udcff"):
        with pytest.raises(ProfileError):
            run("protocols", "copy", "smr", taken)
    assert list(path.parent.iterdir()) == [path]
    assert load(Protocol, path.stem, home).bands == load(Protocol, "beta-smr").bands


def test_the_command_line_starts_without_the_protocol_reader():
    code = "import sys, nfb_tui.cli.app; sys.exit('pydantic' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
