"""Finding, reading and saving protocol, profile and plan files."""

import codecs
import os
import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import TypeVar

import tomli
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from profiles.difficulty import Profile
from profiles.errors import ProfileError
from profiles.plan import Plan
from profiles.settings import SettingsFile
from profiles.typing_slips import comma_cause, syntax_cause

S = TypeVar("S", bound=SettingsFile)

_BUILTIN = Path(__file__).parent / "builtin"
_FIRST = ("theta-beta", "smr", "focus-alertness")
_RESERVED = {
    "protocol": (*_FIRST, "smr-22-30", "classic-fft", "classic-cent"),
    "profile": ("tutorial", "easy", "normal", "hard"),
    "plan": ("short", "focus-12", "course-40"),
}
"""The first release's built-in names. Never add one: a later built-in gives way to a user's file,
which may have had the name first."""
_LONGEST_NAME = 60
_LARGEST_BYTES = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def load(model: type[S], name_or_file: str, home: Path | None = None) -> S:
    """Load a built-in file or the user's own in `home` by its name, or any file by its path."""
    return _read(model, locate(model, name_or_file, home), home)


def locate(model: type[SettingsFile], name_or_file: str, home: Path | None = None) -> Path:
    """The file that `load` reads."""
    files = _files(model, home)
    path = next((path for path in files if path.stem == name_or_file), None)
    path = path or Path(os.path.expanduser(name_or_file))
    if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises for a name that is too long
        names = ", ".join(dict.fromkeys(path.stem for path in files))
        raise ProfileError(
            f"There is no {model.kind} {name_or_file!r}. Give a TOML file, or one of: {names}."
        )
    return path


def is_built_in(path: Path) -> bool:
    return path.is_relative_to(_BUILTIN)


def catalogue(model: type[S], home: Path | None = None) -> tuple[list[S], list[str]]:
    """Return all files that load, built-in ones first, and a message for each that does not."""
    taken: dict[str, Path] = {}
    found, problems = [], []
    for path in _files(model, home):
        if (first := taken.setdefault(path.stem, path)) != path:
            other = f"a built-in {model.kind}" if is_built_in(first) else first.name
            problems.append(f"{path}: {other} has that name. Rename the file.")
            continue
        try:
            found.append(_read(model, path, home))
        except ProfileError as error:
            problems.append(str(error))
    return found, problems


def headings(files: Collection[SettingsFile]) -> dict[str, str]:
    """Each file's title by its name. Titles that read alike have the name added."""
    keys = {one.name: " ".join(one.heading.casefold().split()) for one in files}
    counts = Counter(keys.values())
    return {
        one.name: f"{one.heading} ({one.name})" if counts[keys[one.name]] > 1 else one.heading
        for one in files
    }


def name_for(title: str) -> str:
    """The file name that a title gives, which is empty if it has no letter or digit."""
    return re.sub(r"[\W_]+", "-", title.casefold()).strip("-")[:_LONGEST_NAME]


def save(settings: SettingsFile, title: str, home: Path, *, name: str | None = None) -> Path:
    """Write a new file in `home`, named after its title unless `name` is given.

    An existing file is never overwritten.
    """
    wanted = title if name is None else name
    if name is None or not re.fullmatch(rf"\w[\w-]{{,{_LONGEST_NAME - 1}}}", name):
        name = name_for(wanted)
    if not name:
        raise ProfileError(f"{wanted!r} cannot name a file. Use some letters or digits.")
    # Names that differ only in case are one file on Windows and macOS.
    if any(path.stem.casefold() == name.casefold() for path in _files(type(settings), home)):
        raise ProfileError(f"There is a {settings.kind} called {name!r} already. Choose another.")
    path = home / f"{settings.kind}s" / f"{name}.toml"
    path.parent.mkdir(exist_ok=True)
    _write_new(path, settings.model_copy(update={"title": title}))
    return path


def replace(settings: SettingsFile, path: Path) -> Path:
    """Write a user's file anew. Return the path of a copy of what it held."""
    kept, fresh = path.with_suffix(".toml.bak"), path.with_name(f".{path.name}.new")
    fresh.unlink(missing_ok=True)
    _write_new(fresh, settings)
    kept.write_bytes(path.read_bytes())
    fresh.replace(path)
    return kept


def _write_new(path: Path, settings: SettingsFile) -> None:
    from profiles.toml_writer import to_toml

    try:
        content = to_toml(settings).encode()
    except ValueError:
        raise ProfileError("The title holds bytes that are not text. Type it again.") from None
    file = path.open("xb")
    try:
        with file:
            file.write(content)
    except OSError:
        # Half a file would take the name, and might even load.
        path.unlink()
        raise


def _files(model: type[SettingsFile], home: Path | None) -> list[Path]:
    """The files in the order of every list. Of two with one name, the first counts."""

    def within(root: Path) -> list[Path]:
        paths = sorted(root.glob(f"{model.kind}s/[!.]*"))
        return [path for path in paths if path.suffix.lower() == ".toml"]

    own = within(home) if home else []
    given_way = {path.stem for path in own} - set(_RESERVED[model.kind])
    built_in = [path for path in within(_BUILTIN) if path.stem not in given_way]
    built_in.sort(key=lambda path: _FIRST.index(path.stem) if path.stem in _FIRST else len(_FIRST))
    return built_in + own


def _read(model: type[S], path: Path, home: Path | None) -> S:
    text = _text(path)
    try:
        content = tomli.loads(text)
    except tomli.TOMLDecodeError as error:
        advice = syntax_cause(text, str(error)) or "Mend that line."
        raise ProfileError(f"{path} is not valid TOML: {error}. {advice}") from None
    if not content:
        raise ProfileError(f"{path} is empty. Copy a built-in {model.kind} to start from.")
    if "name" in content:
        raise ProfileError(f"{path}: name: the file's name is the name. Use the key title.")
    try:
        settings = model.model_validate(content | {"name": path.stem})
    except ValidationError as error:
        raise ProfileError(f"{path}: {_describe(error, text)}") from None
    if isinstance(settings, Plan):
        _check_stages(settings, path, home)
    return settings


def _check_stages(plan: Plan, path: Path, home: Path | None) -> None:
    """Load each stage's profile now, or a mistake would show only weeks into the course."""
    checked: set[str] = set()
    for number, stage in enumerate(plan.stages, 1):
        if stage.profile and stage.profile not in checked:
            checked.add(stage.profile)
            try:
                load(Profile, stage.profile, home)
            except ProfileError as error:
                raise ProfileError(f"{path}: stages[{number}].profile: {error}") from None


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            raw = file.read(_LARGEST_BYTES + 1)
    except OSError as error:
        raise ProfileError(f"{path}: {error.strerror}. Check its permissions.") from None
    if len(raw) > _LARGEST_BYTES:
        raise ProfileError(f"{path} is over 1 MB, too large for settings. Give a TOML file.")
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), "utf-8-sig")
    try:
        return raw.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise ProfileError(f"{path}, line {line}, is not UTF-8. Save the file as UTF-8.") from None


def _describe(error: ValidationError, text: str) -> str:
    problems = error.errors()
    # A list whose only entry is wrong is also reported as too short, which would mislead.
    causes = [problem for problem in problems if problem["type"] != "too_short"] or problems
    sentences = [_describe_one(problem) for problem in causes[:3]]
    for problem in causes[:3]:
        keys = [part for part in problem["loc"] if isinstance(part, str)]
        if keys and (cause := comma_cause(text, keys[-1], problem["input"])):
            return " ".join([*sentences, cause])
    return " ".join(sentences)


def _describe_one(problem: ErrorDetails) -> str:
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in problem["loc"])
    key = "".join(parts).removesuffix(".[key]").lstrip(".")
    match problem["type"]:
        case "value_error":
            return f"{problem['ctx']['error']}."
        case "missing":
            return f"{key}: is missing. Add it."
        case "extra_forbidden":
            return f"{key}: is not a known key. Check its spelling, or remove it."
        case "too_long" if isinstance(problem["input"], list):
            most = problem["ctx"]["max_length"]
            return f"{key}: {problem['input']} has too many values. Give at most {most}."
        case "too_long":
            return f"{key}: has too many entries. Give at most {problem['ctx']['max_length']}."
        case "tuple_type":
            return f"{key}: {problem['input']!r} is no list. Write one in [brackets], with commas."
        case "string_type" if isinstance(problem["input"], list):
            text = ",".join(map(str, problem["input"]))
            return f'{key}: takes one text, not a list. Write it like "{text}".'
        case "float_type" | "int_type" if re.fullmatch(r"'-?[\d.]+'", repr(problem["input"])):
            return f"{key}: takes a number, not {problem['input']!r}. Remove the quotes."
        case "string_pattern_mismatch":
            return f"{key}: write names in lower-case letters, digits and underscores."
    return f"{key}: {problem['msg']}, not {problem['input']!r}."
