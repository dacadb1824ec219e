import json
import random
import stat
import tracemalloc
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import pytest

from nfb_tui.backup import archive
from nfb_tui.backup.restore import restore_backup
from nfb_tui.backup.write import write_backup
from nfb_tui.errors import NfbError
from tests.backup.homes import SESSION, TRAINEE, contents, filled, folder, use

RAW = f"trainees/{TRAINEE}/sessions/{SESSION}/raw.bdf"


@pytest.fixture
def file(home, tmp_path):
    filled(home)
    write_backup(tmp_path / "a.zip")
    use(tmp_path / "new")
    return tmp_path / "a.zip"


def repack(file, change, listed=None):
    with ZipFile(file) as packed:
        files = {name: packed.read(name) for name in packed.namelist()}
    manifest = json.loads(files["nfb-backup.json"])
    manifest["files"] |= listed or {}
    with ZipFile(file, "w") as packed:
        for name, content in change(files | {"nfb-backup.json": json.dumps(manifest)}).items():
            packed.writestr(name, content)


def refused(file, why):
    before = sorted(file.parent.rglob("*"))
    with pytest.raises(NfbError, match=f"{why}.*Nothing was changed"):
        restore_backup(file)
    assert sorted(file.parent.rglob("*")) == before


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("../outside.txt", "outside its folder"),
        ("trainees/a/../../../outside.txt", "outside its folder"),
        ("..\\outside.txt", "outside its folder"),
        ("C:/outside.txt", "outside its folder"),
        ("{tmp}/outside.txt", "outside its folder"),
        ("console.json", "no place in a backup"),
        (f"trainees/{TRAINEE}/cache/a.json", "no place in a backup"),
        (RAW.upper(), "twice"),
        (f"{RAW}/below", "is a file too"),
    ],
)
def test_a_path_that_does_not_belong_is_refused(file, name, why):
    name = name.format(tmp=file.parent)
    repack(file, lambda files: files | {name: b"x"}, {name: 1})
    refused(file, why)


def test_a_link_is_refused(file):
    link = ZipInfo(f"trainees/{TRAINEE}/link")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    repack(file, lambda files: files | {link: str(file.parent)})
    refused(file, "is a link")


def test_a_missing_file_and_a_newer_format_are_refused(file):
    repack(file, lambda files: {name: one for name, one in files.items() if name != RAW})
    refused(file, "raw.bdf is missing")
    repack(file, lambda files: files | {"nfb-backup.json": '{"format_version": 2}'})
    refused(file, "Upgrade nfb")


def test_an_oversized_file_is_refused(file, monkeypatch):
    monkeypatch.setattr(archive, "_ALWAYS_ALLOWED_BYTES", 1_000_000)
    with ZipFile(file, "a", ZIP_DEFLATED) as packed:
        packed.writestr(f"{RAW}2", bytes(30_000_000))
    refused(file, "too large")


def test_damage_anywhere_is_refused_or_harmless(file, home, tmp_path):
    whole, draw = file.read_bytes(), random.Random(0)
    places = [*range(0, len(whole), len(whole) // 10), *range(len(whole) - 900, len(whole), 23)]
    for place in places:
        flipped = bytearray(whole)
        flipped[place] ^= draw.randrange(1, 256)
        for kind, content in (("cut", whole[:place]), ("flipped", flipped)):
            file.write_bytes(content)
            new = use(tmp_path / f"{kind}{place}")
            try:
                restore_backup(file)
            except NfbError:
                assert not new.exists()
            else:
                assert contents(folder(new)) == contents(folder(home))


def test_a_backup_that_was_unpacked_and_zipped_again_is_read(file, home, tmp_path):
    extras = {"a/": b"", "__MACOSX/a/._nfb-backup.json": b"x", "a/.DS_Store": b"x"}
    repack(file, lambda files: {f"a\\{name}": one for name, one in files.items()} | extras)
    restore_backup(file)
    assert contents(folder(tmp_path / "new")) == contents(folder(home))


def test_a_large_session_is_streamed(home, tmp_path):
    filled(home)
    (folder(home) / "raw.bdf").write_bytes(bytes(30_000_000))
    tracemalloc.start()
    try:
        write_backup(tmp_path / "a.zip")
        new = use(tmp_path / "new")
        restore_backup(tmp_path / "a.zip")
        assert tracemalloc.get_traced_memory()[1] < 15_000_000
    finally:
        tracemalloc.stop()
    assert (folder(new) / "raw.bdf").stat().st_size == 30_000_000
