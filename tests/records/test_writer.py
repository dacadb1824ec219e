import errno
import os
import time

import pytest

from nfb_tui.errors import NfbError
from nfb_tui.records.liveness import is_being_written
from nfb_tui.records.sessions import FEEDBACK, SUMMARY
from nfb_tui.records.writer import FolderWriter


def wait_until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_full_disk_is_told_and_nothing_is_lost_once_there_is_room(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    writer = FolderWriter(tmp_path, b"first")
    writer.append(FEEDBACK, b"one\n")
    wait_until(lambda: not writer._files[FEEDBACK].waiting)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        writer.append(FEEDBACK, b"two\n")
        writer.replace_summary(b"second")
        wait_until(lambda: "No space left" in writer.write_error)
        assert (tmp_path / SUMMARY).read_bytes() == b"first"
    writer.append(FEEDBACK, b"three\n")
    writer.close()
    assert (tmp_path / FEEDBACK).read_bytes() == b"one\ntwo\nthree\n"
    assert ((tmp_path / SUMMARY).read_bytes(), writer.write_error) == (b"second", "")


def test_a_folder_takes_one_session_only(tmp_path):
    writer = FolderWriter(tmp_path, b"first")
    assert is_being_written(tmp_path)
    with pytest.raises(NfbError, match="is running"):
        FolderWriter(tmp_path, b"second")
    writer.close()
    assert not is_being_written(tmp_path)
    with pytest.raises(NfbError, match="holds a session already"):
        FolderWriter(tmp_path, b"second")
    assert (tmp_path / SUMMARY).read_bytes() == b"first"
