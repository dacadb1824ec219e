"""JSON documents that survive a crash, a full disk and a second console."""

import json
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from nfb_tui.errors import NfbError
from nfb_tui.records.schema import FORMAT_VERSION, Document

_LOCK_TIMEOUT_S = 10
_REPLACE_TRIES = 10


class DocumentBusyError(NfbError):
    """Another process has been changing a document for too long."""


D = TypeVar("D", bound=Document)


def read_document(path: Path, model: type[D]) -> D:
    """Read and validate a JSON file. Damage or a newer format raises NfbError."""
    try:
        content = json.loads(path.read_bytes())
        version = content.get("format_version") if isinstance(content, dict) else None
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise NfbError(f"{path} has format version {version}. Upgrade nfb to open it.")
        return model.model_validate(content)
    except ValidationError as error:
        first = error.errors()[0]
        problem = f"{'.'.join(map(str, first['loc']))}: {first['msg']}".removeprefix(": ")
    except (ValueError, RecursionError) as error:
        problem = str(error)
    raise NfbError(f"{path} is damaged ({problem}). Mend it, or restore it from a backup.")


def write_document(path: Path, document: Document) -> None:
    replace_file(path, encode_document(document))


def encode_document(document: Document) -> bytes:
    # A file's name may hold bytes that are no text, which pydantic's own encoder refuses.
    text = json.dumps(
        document.model_dump(), indent=2, ensure_ascii=False, default=datetime.isoformat
    )
    return f"{text}\n".encode(errors="replace")


def keep_damaged(path: Path) -> Path | None:
    """Copy a damaged file to a free name beside it, and give that. None if it is missing."""
    if not path.exists():
        return None
    names = (f"{path.name}.damaged{number or ''}" for number in count())
    kept = next(copy for copy in map(path.with_name, names) if not copy.exists())
    replace_file(kept, path.read_bytes())
    return kept


def replace_file(path: Path, content: bytes) -> None:
    """Write a file so that readers see the old content or the new, never a part."""
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        # Windows refuses while another program is reading the file.
        for _ in range(_REPLACE_TRIES - 1):
            with suppress(PermissionError):
                draft.replace(path)
                return
            time.sleep(0.02)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def edit_document(path: Path, model: type[D]) -> Iterator[D]:
    """Read, change and write back, with other processes kept out meanwhile."""
    from filelock import FileLock, Timeout

    try:
        with FileLock(path.with_name(f".{path.name}.lock"), timeout=_LOCK_TIMEOUT_S):
            document = read_document(path, model)
            yield document
            write_document(path, document)
    except Timeout:
        raise DocumentBusyError(f"Another nfb is changing {path}. Try again in a moment.") from None
