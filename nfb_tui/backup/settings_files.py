"""The protocols, profiles and plans that trainees use: finding them, and placing them again."""

import codecs
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, count
from pathlib import Path, PurePosixPath

import tomli

from nfb_tui.backup.changes import SETTINGS, Changes, make_parents
from nfb_tui.backup.layout import Kind
from nfb_tui.records.documents import replace_file
from nfb_tui.records.home import data_home
from nfb_tui.records.trainees import Trainee, read_trainees
from profiles import ProfileError
from profiles.difficulty import Profile
from profiles.loader import is_built_in, load, locate
from profiles.plan import Plan
from profiles.protocol import Protocol
from profiles.settings import SettingsFile

# Plans come last, since they refer to the others.
MODELS: dict[Kind, type[SettingsFile]] = {"protocol": Protocol, "profile": Profile, "plan": Plan}
NOUNS = {"protocol": "protocol", "profile": "difficulty profile", "plan": "plan"}
Reference = tuple[Kind, str]
"""A kind of file, and a name or path."""

_REFERENCE_IN_PLAN = re.compile(
    r"""(?P<key>\b(?P<kind>protocol|profile)["']?\s*=\s*)(?P<value>"(?:[^"\\\n]|\\.)+"|'[^'\n]+')"""
)


def chosen_by(trainee: Trainee) -> list[Reference]:
    return [(kind, value) for kind in MODELS if (value := getattr(trainee.choices, kind))]


def own_files(kind: Kind) -> list[Path]:
    paths = sorted(data_home().glob(f"{kind}s/[!.]*"))
    return [path for path in paths if path.suffix.lower() == ".toml" and path.is_file()]


def find_file(kind: Kind, name_or_path: str) -> Path | None:
    with suppress(ProfileError):
        path = locate(MODELS[kind], name_or_path, data_home())
        # A path may have come from someone else's backup. It must not send them a private file.
        if path not in own_files(kind):
            load(MODELS[kind], name_or_path, data_home())
        return path
    return None


def files_of(references: Iterable[Reference]) -> dict[Reference, Path]:
    """The files that are meant, with those that their plans name. Built-in ones are left out."""
    found: dict[Reference, Path] = {}
    for kind, value in dict.fromkeys(references):
        if (path := find_file(kind, value)) and not is_built_in(path):
            found[kind, value] = path
            if kind == "plan":
                named = map(_reference, _REFERENCE_IN_PLAN.finditer(_text(path.read_bytes())))
                found |= files_of(named)
    return found


def free_name(name: str, taken: Iterable[str]) -> str:
    keys = {one.casefold() for one in taken}
    return next(one for one in _numbered(name) if one.casefold() not in keys)


def plan_settings(changes: Changes) -> dict[Reference, str]:
    """Plan to add the files that are new here. Return what each reference has to become."""
    in_use = files_of(one for trainee in read_trainees()[0] for one in chosen_by(trainee))
    renamed: dict[Reference, str] = {}
    for kind in MODELS:
        here = {path.stem: path.read_bytes() for path in own_files(kind)}
        by_path = {value: path for (of, value), path in in_use.items() if of == kind}
        here |= {value: path.read_bytes() for value, path in by_path.items()}
        for entry in (one for one in changes.archive.manifest.settings if one.kind == kind):
            wanted, content = PurePosixPath(entry.file).stem, changes.archive.read(entry.file)
            content = _with_references(content, renamed) if kind == "plan" else content
            twins = [
                value
                for value, other in here.items()
                if _family(by_path[value].stem if value in by_path else value) == _family(wanted)
                and _meaning(other) == _meaning(content)
            ]
            if twins:
                name = min(twins, key=lambda value: value not in entry.known_as)
            else:
                name = _add(changes, kind, wanted, content, here)
                here[name] = content
            renamed |= {(kind, old): name for old in entry.known_as}
    return renamed


def _add(changes: Changes, kind: Kind, wanted: str, content: bytes, here: Iterable[str]) -> str:
    # Under a built-in name, the file would be ignored or would change what others train with.
    keys = {one.casefold() for one in here}
    name = next(
        one for one in _numbered(wanted) if one.casefold() not in keys and not find_file(kind, one)
    )
    if name != wanted:
        changes.remarks.append(
            f"The {NOUNS[kind]} {wanted} is different here, and stays as it is. "
            f"The backup's is added as {name}."
        )
    target = data_home() / f"{kind}s" / f"{name}.toml"
    changes.steps += [partial(make_parents, target), partial(replace_file, target, content)]
    changes.tally(SETTINGS, NOUNS[kind])
    return name


def _numbered(name: str) -> Iterator[str]:
    return chain([name], (f"{name}-{number}" for number in count(2)))


def _family(name: str) -> str:
    """A name without the numbers that a restore adds, so that a file is known when it returns."""
    return re.sub(r"(-\d+)+$", "", name).casefold()


def _text(content: bytes) -> str:
    is_utf_16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if is_utf_16 else "utf-8-sig", errors="replace")


def _meaning(content: bytes) -> object:
    """What a file says, whatever its comments and line ends."""
    try:
        return repr(tomli.loads(_text(content)))
    except (ValueError, RecursionError):
        return content


def _reference(found: re.Match[str]) -> Reference:
    kind: Kind = "protocol" if found["kind"] == "protocol" else "profile"
    try:
        return kind, tomli.loads(f"value = {found['value']}")["value"]
    except ValueError:
        return kind, ""


def _with_references(plan: bytes, renamed: dict[Reference, str]) -> bytes:
    """A plan that names its protocol and profiles as they are called here. Comments stay."""

    def replacement(found: re.Match[str]) -> str:
        reference = _reference(found)
        new = renamed.get(reference, reference[1])
        is_same = new == reference[1]
        return found[0] if is_same else found["key"] + json.dumps(new, ensure_ascii=False)

    text = _REFERENCE_IN_PLAN.sub(replacement, _text(plan))
    return plan if text == _text(plan) else text.encode(errors="replace")
