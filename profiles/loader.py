"""Finding, reading and saving protocol, profile and plan files."""

import codecs
import os
import re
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
_LARGEST_BYTES = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def load(model: type[S], name_or_file: str, home: Path | None = None) -> S:
    """Load a built-in file or the user's own in `home` by its name, or any file by its path."""
    files = _files(model, home)
    path = next((path for path in files if path.stem == name_or_file), None)
    path = path or Path(os.path.expanduser(name_or_file))
    if not path.is_file():
        names = ", ".join(path.stem for path in files)
        raise ProfileError(
            f"There is no {model.kind} {name_or_file!r}. Give a TOML file, or one of: {names}."
        )
    return _read(model, path, home)


def catalogue(model: type[S], home: Path | None = None) -> tuple[list[S], list[str]]:
    """Return all files that load, built-in ones first, and a message for each that does not."""
    found: dict[str, S] = {}
    problems = []
    for path in _files(model, home):
        if path.stem in found:
            problems.append(f"{path}: a built-in {model.kind} has that name. Rename the file.")
            continue
        try:
            found[path.stem] = _read(model, path, home)
        except ProfileError as error:
            problems.append(str(error))
    return list(found.values()), problems


def save(settings: SettingsFile, title: str, home: Path) -> Path:
    """Write a new file in `home`, named after its title. An existing file is never overwritten."""
    import tomli_w

    name = re.sub(r"[\W_]+", "-", title.casefold()).strip("-")[:60]
    if not name:
        raise ProfileError(f"{title!r} cannot name a file. Use some letters or digits.")
    if any(path.stem == name for path in _files(type(settings), home)):
        raise ProfileError(f"There is a {settings.kind} called {name!r} already. Choose another.")
    content = settings.model_dump(mode="json", exclude={"name"}, exclude_none=True)
    path = home / f"{settings.kind}s" / f"{name}.toml"
    path.parent.mkdir(exist_ok=True)
    with path.open("xb") as file:
        tomli_w.dump(content | {"title": title}, file)
    return path


def _files(model: type[SettingsFile], home: Path | None) -> list[Path]:
    roots = [_BUILTIN, home] if home else [_BUILTIN]
    paths = (path for root in roots for path in sorted(root.glob(f"{model.kind}s/[!.]*")))
    return [path for path in paths if path.suffix.lower() == ".toml"]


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
        case "string_pattern_mismatch":
            return f"{key}: write names in lower-case letters, digits and underscores."
    return f"{key}: {problem['msg']}, not {problem['input']!r}."
