"""Writing a backup."""

import os
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from nfb_tui.backup.archive import BLOCK_BYTES, BadBackupError, open_archive, size_text
from nfb_tui.backup.layout import (
    MANIFEST,
    TRAINEES,
    Manifest,
    SettingsEntry,
    can_be_carried,
    is_passing,
    session_of,
    trainee_of,
)
from nfb_tui.backup.restore import plan_restore
from nfb_tui.backup.settings_files import (
    MODELS,
    NOUNS,
    Reference,
    chosen_by,
    files_of,
    find_file,
    free_name,
    own_files,
)
from nfb_tui.batch import Progress
from nfb_tui.errors import NfbError
from nfb_tui.records.documents import encode_document
from nfb_tui.records.home import data_home
from nfb_tui.records.liveness import is_being_written
from nfb_tui.records.sessions import (
    DELETED,
    FILES,
    SESSIONS,
    deleted_folders,
    load_sessions,
    session_folders,
)
from nfb_tui.records.trainees import read_trainees
from nfb_tui.session.recovery import recover_all
from nfb_tui.version import __version__
from nfb_tui.wording import count, listing


@dataclass(frozen=True)
class Written:
    """What went into a backup, and what did not, in sentences."""

    summary: str
    remarks: list[str]


@dataclass
class _Contents:
    files: dict[str, Path] = field(default_factory=dict)
    settings: list[SettingsEntry] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def write_backup(
    out: Path, trainee_ids: Sequence[str] = (), progress: Progress | None = None
) -> Written:
    """Back up these trainees, or without any, everything. The file is whole or not there."""
    if out.is_dir() or out.suffix.casefold() != ".zip":
        raise NfbError(f"{out} is no name for a backup. Give one that ends in .zip.")
    if not out.parent.is_dir():
        raise NfbError(f"There is no folder {out.parent}. Is the disk plugged in?")
    if out.resolve().is_relative_to(data_home().resolve()):
        raise NfbError(f"{out} is in the data folder, and would be lost with it. Choose another.")
    contents = _Contents(remarks=recover_all())
    _gather(contents, trainee_ids)
    if not contents.files:
        raise NfbError(" ".join([*contents.remarks, "There is nothing to back up yet."]))
    if out.exists():
        _require_nothing_lost(out, contents)
    draft = out.with_name(f".{out.stem}.tmp")
    try:
        draft.unlink(missing_ok=True)  # A power cut may have left one.
        _pack(draft, contents, progress)
        # Reading it back shows now, and not on the day that it is needed, that it can be restored.
        with open_archive(draft):
            pass
        draft.replace(out)
    except (OSError, BadBackupError) as error:
        cause = f"{error.strerror}." if isinstance(error, OSError) else str(error)
        if isinstance(error, OSError) and error.filename not in (None, str(draft)):
            cause = f"{error.filename}: {cause}"
        cause = cause.replace(str(draft), "It")
        raise NfbError(f"{out} was not written. {cause} Check the disk, and try again.") from None
    finally:
        draft.unlink(missing_ok=True)
    size = size_text(out.stat().st_size)
    return Written(f"Saved {_describe(contents)} in {out} ({size}).", contents.remarks)


def _gather(contents: _Contents, trainee_ids: Sequence[str]) -> None:
    home, (trainees, damaged) = data_home(), read_trainees()
    ids = list(trainee_ids) or [one.id for one in trainees] + [one.id for one in damaged]
    owners: list[str | None] = [*ids] if trainee_ids else [*ids, None]
    contents.remarks += [one.problem for one in damaged if one.id in ids]
    folders = [one for owner in owners for one in session_folders(owner) + deleted_folders(owner)]
    running = [folder for folder in folders if is_being_written(folder)]
    contents.remarks += [
        f"Session {folder.name} is still running, and is left out. Back up again after it."
        for folder in running
    ]
    roots = [home / TRAINEES / one for one in ids]
    left_out = {*running, *(root / "cache" for root in roots)}
    for root in roots + ([] if trainee_ids else [home / SESSIONS, home / DELETED]):
        for path in _files_in(root, left_out, {*folders}):
            name = path.relative_to(home).as_posix()
            # A link could bring any file of this computer along. A session's own may be one.
            is_ordinary = path.is_file() and (not path.is_symlink() or path.name in FILES)
            if is_ordinary and can_be_carried(name):
                contents.files[name] = path
            else:
                contents.remarks.append(f"{path} is left out: it is no file of a session.")
    sessions, problems = load_sessions(folders)
    contents.remarks += problems
    references: list[Reference] = []
    if not trainee_ids:
        references += [(kind, path.stem) for kind in MODELS for path in own_files(kind)]
    for summary in (session.summary for session in sessions):
        references += [(kind, str(getattr(summary, kind).get("name", ""))) for kind in MODELS]
    for trainee in (one for one in trainees if one.id in ids):
        references += chosen_by(trainee)
        contents.remarks += [
            f"{trainee.name}'s {NOUNS[kind]} {value} is missing or does not open, and is left out."
            for kind, value in chosen_by(trainee)
            if not find_file(kind, value)
        ]
    _gather_settings(contents, references)


def _files_in(folder: Path, left_out: set[Path], sessions: set[Path]) -> Iterator[Path]:
    for path in sorted(folder.iterdir()) if folder.is_dir() else ():
        if path in left_out or is_passing(path.name):
            continue
        holds_sessions = path in sessions or path.name in (SESSIONS, DELETED)
        if path.is_dir() and (holds_sessions or not path.is_symlink()):
            yield from _files_in(path, left_out, sessions)
        else:
            yield path


def _gather_settings(contents: _Contents, references: list[Reference]) -> None:
    entries: dict[tuple[str, Path], SettingsEntry] = {}
    # Those that are known by name keep it. One from elsewhere may have to take a number.
    found = sorted(files_of(references).items(), key=lambda one: one[0][1] != one[1].stem)
    for (kind, value), path in found:
        key = kind, path.resolve()
        if key not in entries:
            taken = (Path(one.file).stem for one in entries.values() if one.kind == kind)
            name = f"{kind}s/{free_name(path.stem.lstrip('.'), taken)}.toml"
            if not can_be_carried(name):
                contents.remarks.append(f"{path} is left out. Give it a plainer name.")
                continue
            entries[key] = SettingsEntry(kind=kind, file=name, known_as=[])
            contents.files[name] = path
        entries[key].known_as.append(value)
    contents.settings = list(entries.values())


def _require_nothing_lost(out: Path, contents: _Contents) -> None:
    """A file that is passed back and forth may hold the other side's work."""
    try:
        with open_archive(out) as old:
            changes = plan_restore(old)
            owners = _owners(list(old.files))
    except BadBackupError:
        raise NfbError(
            f"{out} exists and is no backup that nfb can read, so it is left alone. "
            "Choose another name."
        ) from None
    if changes.steps:
        raise NfbError(
            f"{out} holds things that this computer does not have, and they would be lost. "
            "Restore it first, or choose another name."
        )
    # Tables can be rebuilt, but the old file may have the last good copy of a raw signal.
    if differing := changes.differing_signals:
        raise NfbError(
            f"{differing[0]} differs from its copy in {out}, and one of the two may be "
            "damaged. Keep that backup, and choose another name for this one."
        )
    if not owners <= _owners(list(contents.files)):
        raise NfbError(f"{out} is a backup of other trainees too. Choose another name.")


def _owners(names: list[str]) -> set[str | None]:
    return {trainee_of(name) for name in names if trainee_of(name) or session_of(name)}


def _pack(path: Path, contents: _Contents, progress: Progress | None) -> None:
    sizes = {}
    # Like the data folder, the file is for its owner alone.
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        with ZipFile(file, "w", ZIP_DEFLATED) as packed:
            for done, (name, source) in enumerate(contents.files.items(), 1):
                entry = ZipInfo.from_file(source, name, strict_timestamps=False)
                entry.compress_type = ZIP_DEFLATED
                with source.open("rb") as content, packed.open(entry, "w") as target:
                    shutil.copyfileobj(content, target, BLOCK_BYTES)
                sizes[name] = entry.file_size
                if progress:
                    progress(done, len(contents.files))
            manifest = Manifest(
                made=datetime.now().astimezone(),
                software_version=__version__,
                files=sizes,
                settings=contents.settings,
            )
            packed.writestr(MANIFEST, encode_document(manifest))
        file.flush()
        os.fsync(file.fileno())


def _describe(contents: _Contents) -> str:
    folders = set(filter(None, map(session_of, contents.files)))
    deleted = sum(Path(one).parent.name == DELETED for one in folders)
    amounts = {
        "trainee": len(_owners(list(contents.files)) - {None}),
        "session": len(folders) - deleted,
        "deleted session": deleted,
    } | {NOUNS[kind]: sum(one.kind == kind for one in contents.settings) for kind in MODELS}
    return listing(count(amount, noun) for noun, amount in amounts.items() if amount)
